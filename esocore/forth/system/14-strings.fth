\ Strings: an address and a length.

public

32 constant bl ( -- char ) \ The space character.
: count ( c-addr -- c-addr+1 u ) dup 1+ swap c@ ; \ The text of a counted string.
: /string ( c-addr u n -- c-addr+n u-n ) tuck - >r + r> ; \ Drop n characters from the front.
: +string ( c-addr u -- c-addr+1 u-1 ) 1- swap 1+ swap ; \ Drop the first character.
: blank ( c-addr u -- ) bl fill ; \ Store a space in each of u characters.
\wide private
\wide : movable? ( addr1 addr2 u -- flag ) \ True if addr2 is outside the u bytes at addr1.
\wide    >r 2dup umin memory-low @ u>=    \ move refuses a stack
\wide    -rot swap - r> u>= and ;
\wide public
: cmove ( from to u -- ) \ Copy u characters, the first one first.
   \wide 2 pick 2 pick 2 pick movable? if move exit then    \ no byte is read after it is written
   0 ?do over i + char@ over i + char! loop 2drop ;
: cmove> ( from to u -- ) \ Copy u characters, the last one first.
   \wide over 3 pick 2 pick movable? if move exit then
   begin dup while 1- >r  over r@ + char@ over r@ + char!  r> repeat drop 2drop ;
: toupper ( char1 -- char2 ) dup [char] a - 26 u< if 32 - then ; \ Make a letter a capital.
: -trailing ( c-addr u1 -- c-addr u2 ) \ Drop the spaces from the end.
   begin dup while 2dup + 1- c@ bl = while 1- repeat then ;
: scan ( c-addr1 u1 char -- c-addr2 u2 ) \ Drop what comes before the first such character.
   >r begin dup while over c@ r@ <> while +string repeat then rdrop ;
: skip ( c-addr1 u1 char -- c-addr2 u2 ) \ Drop the copies of a character from the front.
   >r begin dup while over c@ r@ = while +string repeat then rdrop ;
: compare ( c-addr1 u1 c-addr2 u2 -- n ) \ -1, 0 or 1 as the first sorts before, with or after.
   \wide begin 2 pick over umin 7 u> while  3 pick @ 2 pick @ = while
   \wide    8 /string 2swap 8 /string 2swap
   \wide repeat then
   rot 2dup 2>r umin 0 ?do
      over i + c@ over i + c@ - ?dup if nip nip 0< 1 or  unloop 2rdrop exit then
   loop 2drop
   2r> 2dup = if 2drop 0 else u> 1 or then ;
: str< ( c-addr1 u1 c-addr2 u2 -- flag ) compare 0< ; \ True if the first sorts before the second.
: str= ( c-addr1 u1 c-addr2 u2 -- flag ) compare 0= ; \ True if the strings are the same.
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag ) \ True if the first starts with the second.
   tuck 2>r umin 2r> str= ;
: search ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag ) \ Find the second string in the first.
   2>r 2dup begin dup r@ u>= while
      2dup 2r@ string-prefix? if 2nip true 2rdrop exit then  +string
   repeat 2drop false 2rdrop ;

: place ( c-addr1 u c-addr2 -- ) 2dup 2>r 1+ swap move 2r> char! ; \ Store a counted string.
: +place ( c-addr1 u c-addr2 -- ) \ Append a string to a counted string.
   2dup 2>r count + swap move 2r>
   \narrow +! ;
   \wide tuck c@ + swap c! ;

\ Text is UTF-8, a byte to a character. An xchar is the number of a whole character.

: xc@+ ( c-addr1 -- c-addr2 xchar ) \ Decode a character, and step over its bytes.
   count dup 192 < if exit then
   dup 224 < if 31 and 1 else dup 240 < if 15 and 2 else 7 and 3 then then
   0 ?do 6 lshift swap count 63 and rot or loop ;

private

: same-name? ( c-addr1 u1 c-addr2 u2 -- flag ) \ True if the strings differ at most in case.
   rot over <> if drop 2drop false exit then
   0 ?do
      over i + c@ toupper over i + c@ toupper <> if 2drop false unloop exit then
   loop 2drop true ;
: among? ( c-addr1 u1 c-addr2 u2 -- flag ) \ True if a name is in a list, with spaces between.
   begin bl skip dup while
      2dup bl scan 2swap 2 pick -  5 pick 5 pick same-name? if 2drop 2drop true exit then
   repeat 2drop 2drop false ;
: text ( addr -- c-addr u ) dup cell+ swap @ ; \ Like count, for a length that fills its cell.
\wide synonym counted! place ( c-addr u addr -- ) \ Place, whose name a system variable will take.
\wide : text! ( c-addr u addr -- ) 2dup 2>r cell+ swap move 2r> ! ; \ Store what text will read.
\narrow synonym text! place ( c-addr u addr -- ) \ Store what text will read.
: text, ( c-addr u -- ) \ Append a string after its length.
   dup ?room dup cell+ aligned reserve text! ;
