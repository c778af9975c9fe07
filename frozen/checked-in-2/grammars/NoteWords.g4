lexer grammar NoteWords;

LOUD options { caseInsensitive = true; } : 'loud' ;
WORD   : [\p{L}]+ ;
NUMBER : DIGIT+ ;
OPEN   : '(' ;
CLOSE  : ')' ;
COMMA  : ',' ;
TIMES  : '*' ;
PLUS   : '+' ;
MINUS  : '-' ;
QUOTE  : '"' -> pushMode(INSIDE) ;
END    : '}' -> popMode ;
REMARK : '[' (REMARK | .)*? ']' -> channel(HIDDEN) ;
SPACE  : [ \n]+ -> skip ;
fragment DIGIT : '0'..'9' ;

mode INSIDE;
UNQUOTE : '"' -> type(QUOTE), popMode ;
BEGIN   : '{' -> pushMode(DEFAULT_MODE) ;
ESCAPE  : '\\' . -> more ;
TEXT    : ~["{\\]+ ;
