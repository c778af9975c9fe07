// A little of SQL: enough to ask which tables a text reads.
grammar Query;

options { caseInsensitive = true; }

script : statement (';' statement)* ';'? EOF ;

statement
    : query                                            # Ask
    | INSERT INTO target=name query                    # Insert
    | DELETE FROM target=name (WHERE condition=expr)?  # Delete
    ;

query : (WITH views+=view (',' views+=view)*)? select (UNION ALL? select)* ;

view : name AS '(' query ')' ;

select
    : SELECT DISTINCT? column (',' column)*
      (FROM source (',' source)*)?
      (WHERE condition=expr)?
      (GROUP BY groups+=expr (',' groups+=expr)*)?
    ;

column : '*' | expr (AS? alias=ID)? ;

source
    : name (AS? alias=ID)?                        # Table
    | '(' query ')' AS? alias=ID                  # Subquery
    | left=source LEFT? JOIN right=source ON expr # Join
    ;

expr
    : left=expr op=('*' | '/') right=expr                 # Binary
    | left=expr op=('+' | '-') right=expr                 # Binary
    | left=expr op=('=' | '<>' | '<' | '>') right=expr    # Binary
    | expr NOT? IN '(' query ')'                          # In
    | NOT expr                                            # Not
    | left=expr op=AND right=expr                         # Binary
    | left=expr op=OR right=expr                          # Binary
    | EXISTS? '(' query ')'                               # Nested
    | function=ID '(' ('*' | expr (',' expr)*)? ')'       # Call
    | '(' expr ')'                                        # Parens
    | name                                                # Field
    | value=(NUMBER | STRING)                             # Value
    ;

name : ID ('.' ID)* ;

ALL : 'all' ;
AND : 'and' ;
AS : 'as' ;
BY : 'by' ;
DELETE : 'delete' ;
DISTINCT : 'distinct' ;
EXISTS : 'exists' ;
FROM : 'from' ;
GROUP : 'group' ;
IN : 'in' ;
INSERT : 'insert' ;
INTO : 'into' ;
JOIN : 'join' ;
LEFT : 'left' ;
NOT : 'not' ;
ON : 'on' ;
OR : 'or' ;
SELECT : 'select' ;
UNION : 'union' ;
WHERE : 'where' ;
WITH : 'with' ;

ID      : [a-z_] [a-z_0-9]* ;
NUMBER  : [0-9]+ ('.' [0-9]+)? ;
STRING  : '\'' (~'\'' | '\'\'')* '\'' ;
COMMENT : ('--' ~[\r\n]* | '/*' .*? '*/') -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;
