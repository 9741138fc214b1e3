\ Strings on the heap, with the interface of Bernd Paysan's string.fs.
\ A variable holds 0, or a pointer to length and text.

: delete ( c-addr u1 u2 -- ) \ Take u2 characters from the front of a buffer; spaces follow.
   over min { buffer size n }  buffer n + buffer size n - move  buffer size + n - n blank ;
: insert ( c-addr1 u1 c-addr2 u2 -- ) \ Push a string into the front of a buffer, whose end is lost.
   rot over min { text buffer size n }  buffer dup n + size n - move  text buffer n move ;

: $@ ( addr -- c-addr u ) @ dup if dup cell+ swap @ else 0 then ; \ The string in a variable.
: $@len ( addr -- u ) $@ nip ; \ Its length.
: $!len ( u addr -- ) \ Change its length.
   { u variable }  variable @ u cell+ resize throw  u over !  variable ! ;
: $off ( addr -- ) { variable }  variable @ free throw  0 variable ! ; \ Give back its memory.
: $! ( c-addr u addr -- ) \ Store a copy of a string.
   0 { text u variable w^ new }  u new $!len  text new $@ move  variable $off  new @ variable ! ;
: $del ( addr offset u -- ) \ Delete u characters from an offset on.
   { variable offset u }  variable $@ offset over min /string  dup u min to u  u delete
   variable $@len u - variable $!len ;
: $ins ( c-addr u addr offset -- ) \ Insert a string at an offset.
   2swap save-mem { variable offset text u }  variable $@len u + variable $!len
   text u variable $@ offset /string insert  text free throw ;
: $+! ( c-addr u addr -- ) dup $@len $ins ; \ Append a string.

: $split ( c-addr u char -- c-addr u1 c-addr2 u2 ) \ The text before and after a delimiter.
   >r 2dup r> scan  2swap 2 pick - 2swap  dup if 1 /string then ;
: $iter ( i*x addr char xt -- j*x ) \ Run xt on each part of a string, between the delimiters.
   rot $@ { delimiter action rest #rest }
   begin #rest while  rest #rest delimiter $split to #rest to rest  action execute  repeat ;
