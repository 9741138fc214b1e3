\ Gforth's words for numbers, memory and text.

public

synonym u= = ( u1 u2 -- flag ) \ True if the two are equal.
synonym u<> <> ( u1 u2 -- flag ) \ True if the two differ.
synonym du= d= ( ud1 ud2 -- flag ) \ True if the doubles are equal.
synonym du<> d<> ( ud1 ud2 -- flag ) \ True if the doubles differ.
: d0<= ( d -- flag ) d0> 0= ; \ True if the double is zero or less.
: d0>= ( d -- flag ) d0< 0= ; \ True if the double is zero or more.
: du<= ( ud1 ud2 -- flag ) du> 0= ; \ True if ud1 is at most ud2, unsigned.
: du>= ( ud1 ud2 -- flag ) du< 0= ; \ True if ud1 is at least ud2, unsigned.
: ?dnegate ( d1 flag -- d2 ) if dnegate then ; \ Change the sign of a double if the flag is true.
0 constant nil ( -- 0 ) \ No address.

2 constant /w ( -- 2 ) \ The bytes in 16 bits.
4 constant /l ( -- 4 ) \ The bytes in 32 bits.
: uw@ ( c-addr -- u ) count swap c@ 8 lshift or ; \ Fetch 16 bits, unsigned.
: sw@ ( c-addr -- n ) uw@ 32768 xor 32768 - ; \ Fetch 16 bits, signed.
: w! ( x c-addr -- ) 2dup c!  swap 8 rshift swap 1+ c! ; \ Store the low 16 bits.
: ul@ ( c-addr -- u ) dup uw@ swap 2 + uw@ 16 lshift or ; \ Fetch 32 bits, unsigned.
: sl@ ( c-addr -- n ) ul@ 2147483648 xor 2147483648 - ; \ Fetch 32 bits, signed.
: l! ( x c-addr -- ) 2dup w!  swap 16 rshift swap 2 + w! ; \ Store the low 32 bits.
synonym w@ uw@ ( c-addr -- u ) \ Fetch 16 bits, unsigned.
synonym l@ ul@ ( c-addr -- u ) \ Fetch 32 bits, unsigned.
: w, ( x -- ) >r /w reserve r> swap w! ; \ Append 16 bits to the dictionary.
: l, ( x -- ) >r /l reserve r> swap l! ; \ Append 32 bits to the dictionary.
: th ( addr1 n -- addr2 ) cells + ; \ The address of cell n of an array.
: ctoggle ( mask c-addr -- ) >r r@ c@ xor r> c! ; \ Flip bits of a byte.
: creset ( mask c-addr -- ) >r r@ c@ and r> ctoggle ; \ Clear bits of a byte.
: cset ( mask c-addr -- ) 2dup creset ctoggle ; \ Set bits of a byte.

synonym maxalign align ( -- ) \ Align here for any data.
synonym maxaligned aligned ( addr1 -- addr2 ) \ Align an address for any data.
synonym cfalign align ( -- ) \ Align here for a code field.
synonym cfaligned aligned ( addr1 -- addr2 ) \ Align an address for a code field.
synonym nalign naligned ( addr1 n -- addr2 ) \ Round up to a power of two.
synonym %alignment drop ( align size -- align ) \ The alignment of a type.
: %align ( align size -- ) drop 0 %allot drop ; \ Align here for a type.
: %allocate ( align size -- addr ior ) nip allocate ; \ Take room for a type from the heap.

synonym a, , ( addr -- ) \ Append an address to the dictionary.
synonym a! ! ( addr1 addr2 -- ) \ Store an address.
synonym avariable variable ( "name" -- ) \ Make a variable for an address.
synonym aconstant constant ( addr "name" -- ) \ Make a constant for an address.
synonym avalue value ( addr "name" -- ) \ Make a value for an address.
synonym auser user ( "name" -- ) \ Make a user variable for an address.
synonym aliteral literal ( addr -- ) immediate compile-only \ Compile an address.
: linked ( addr -- ) here over @ , swap ! ; \ Append a link to the front of a variable's chain.
: mem, ( addr u -- ) dup reserve swap move ; \ Append a region to the dictionary.
: save-mem-dict ( addr1 u -- addr2 u ) here over 2swap mem, ; \ Copy a region to the dictionary.
: s, ( c-addr u -- ) counted, ; \ Append a counted string to the dictionary, and align.
: string, ( c-addr u -- ) dup 1+ reserve counted! ; \ Append a counted string, and do not align.
: extend-mem ( addr1 u1 u -- addr addr2 u2 ) \ Make an allocation u longer; addr is the new part.
   over + swap >r tuck resize throw  dup r> + swap rot ;

: append ( c-addr1 u1 c-addr2 u2 -- c-addr u ) \ Add the second string to the first, on the heap.
   2swap 2 pick extend-mem 2>r swap move 2r> ;
: s+ ( c-addr1 u1 c-addr2 u2 -- c-addr u ) \ Join two strings, on the heap.
   2swap save-mem 2swap append ;
: c@+ ( c-addr -- c-addr+1 char ) count ; \ Fetch a character, and step over it.
: char- ( c-addr -- c-addr-1 ) 1- ; \ Step back one character.
: scan-back ( c-addr u1 char -- c-addr u2 ) \ Drop what comes after the last such character.
   >r begin dup while 2dup + 1- c@ r@ <> while 1- repeat then rdrop ;
: string-suffix? ( c-addr1 u1 c-addr2 u2 -- flag ) \ True if the first ends with the second.
   2swap dup 3 pick - 0 max /string str= ;
: capscompare ( c-addr1 u1 c-addr2 u2 -- n ) \ Like compare, in either letter case.
   rot 2dup 2>r umin 0 ?do
      over i + c@ toupper over i + c@ toupper - ?dup if nip nip sgn unloop 2rdrop exit then
   loop 2drop  2r> swap - sgn ;
: \"-parse ( "text<quote>" -- c-addr u ) escaped transient ; \ Take a string with escapes, as s\" does.
: dirname ( c-addr u1 -- c-addr u2 ) [char] / scan-back ; \ A path up to its last slash, with it.
: basename ( c-addr1 u1 -- c-addr2 u2 ) 2dup dirname nip /string ; \ A path after its last slash.
: cstring>sstring ( c-addr -- c-addr u ) -1 2dup 0 scan nip - ; \ The text before a zero byte.

: digit? ( char -- u true | false ) digit dup base @ u< dup 0= if nip then ; \ Read a digit.
: s>number ( c-addr u -- d ) s>number? drop ; \ Read as much of a string as is a number.
synonym s>unumber? s>number? ( c-addr u -- ud flag ) \ Read a whole string as a number.
: snumber? ( c-addr u -- 0 | n -1 | d u ) \ Read a number: 0 if it is none, -1 for a single.
   s>number? 0= if 2drop 0 exit then  dpl @ dup 0< if nip else 1+ then ;
: sfnumber ( c-addr u -- true | false ) ( F: -- r | ) float-literal ; \ Read a float literal.
: number ( c-addr -- d ) \ Read a counted string as a number.
   count 2dup s>number? if 2nip else 2drop undefined-word blame then ;
: convert ( ud1 c-addr1 -- ud2 c-addr2 ) 1+ -1 >number drop ; \ Append the digits after c-addr1.
: dec.r ( n width -- ) >r s>d 10 d>text r> right ; \ Like .r, in decimal whatever the base.

4 constant #eof ( -- char ) \ The character that ends a terminal's input.
7 constant #bell ( -- char ) \ The bell character.
8 constant #bs ( -- char ) \ The backspace character.
9 constant #tab ( -- char ) \ The tab character.
10 constant #lf ( -- char ) \ The line feed character.
12 constant #ff ( -- char ) \ The form feed character.
13 constant #cr ( -- char ) \ The carriage return character.
27 constant #esc ( -- char ) \ The escape character.
127 constant #del ( -- char ) \ The delete character.
: newline ( -- c-addr u ) line-feed 1 ; \ The string that ends a line.
: backspaces ( n -- ) 0 max 0 ?do #bs emit loop ; \ Write n backspaces.
: typewhite ( c-addr u -- ) \ Write white space as wide as a string.
   bounds ?do i c@ #tab = if #tab emit else space then loop ;
: pn ( n -- ) .decimal ; \ Write a number of a terminal control sequence.
: ;pn ( n -- ) ." ;" pn ; \ Write a further one.
synonym esc[ csi ( -- ) \ Start a terminal control sequence.
: at-deltaxy ( dx dy -- ) \ Move a terminal's cursor to the right and down.
   ?dup if csi dup abs .decimal 0< if ." A" else ." B" then then
   ?dup if csi dup abs .decimal 0< if ." D" else ." C" then then ;
16 constant l/s ( -- 16 ) \ The lines in a block.
synonym chars/block b/buf ( -- 1024 ) \ The characters in a block.
