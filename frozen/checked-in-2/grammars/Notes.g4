parser grammar Notes;

options { tokenVocab = NoteWords; }

sheet : entry* EOF ;
entry : call | note ;
call  : LOUD? name=WORD OPEN (args+=sum (COMMA args+=sum)*)? CLOSE ;
note  : QUOTE (TEXT | hole)* QUOTE ;
hole  : BEGIN sum END ;
sum
    : sum op=TIMES sum          # Binary
    | sum op=(PLUS | MINUS) sum # Binary
    | NUMBER unit=WORD?         # Amount
    ;
