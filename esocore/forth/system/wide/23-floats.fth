\ The Floating-Point word set and its extensions, beyond the primitives. The metacompiler reads no
\ float literals, so whole ones are made by s>f, and others from their bits.

public

: fnip ( F: r1 r2 -- r2 ) fswap fdrop ; \ Discard the second float.
: ftuck ( F: r1 r2 -- r2 r1 r2 ) fswap fover ; \ Copy the top float under the second.
: fpick ( u -- ) ( F: ru ... r0 -- ru ... r0 ru ) \ Copy the float that is u deep.
   dup fdepth u< 0= float-underflow ?throw
   dup 0 ?do f>bits swap loop  fdup  0 ?do bits>f fswap loop ;
: clearstacks ( i*x -- ) ( F: j*r -- ) clearstack 0 fdepth! ; \ Empty the data and float stacks.

: f<> ( -- flag ) ( F: r1 r2 -- ) f= 0= ; \ True if the floats differ.
: f0= ( -- flag ) ( F: r -- ) 0 s>f f= ; \ True if the float is zero.
: f0<> ( -- flag ) ( F: r -- ) f0= 0= ; \ True if the float is not zero.
: f0< ( -- flag ) ( F: r -- ) 0 s>f f< ; \ True if the float is less than zero.
: f0> ( -- flag ) ( F: r -- ) 0 s>f f> ; \ True if the float is greater than zero.
: f0<= ( -- flag ) ( F: r -- ) 0 s>f f<= ; \ True if the float is zero or less.
: f0>= ( -- flag ) ( F: r -- ) 0 s>f f>= ; \ True if the float is zero or more.
: fmin ( F: r1 r2 -- r3 ) fover fover f< if fdrop else fnip then ; \ The lesser of two floats.
: fmax ( F: r1 r2 -- r3 ) fover fover f< if fnip else fdrop then ; \ The greater of two floats.
: f~abs ( -- flag ) ( F: r1 r2 r3 -- ) \ True if r1 and r2 differ by less than r3.
   frot frot f- fabs f> ;
: f~rel ( -- flag ) ( F: r1 r2 r3 -- ) \ True if they differ by less than r3 times |r1| + |r2|.
   2 fpick fabs 2 fpick fabs f+ f*  f~abs ;
: f~ ( -- flag ) ( F: r1 r2 r3 -- ) \ Like f~abs, or f~rel if r3 is negative; the same bits if 0.
   fdup f0= if fdrop f>bits f>bits = exit then
   fdup f0> if f~abs else fnegate f~rel then ;

: pi ( F: -- r ) 4614256656552045848 bits>f ; \ The ratio of a circle's circumference to its width.
: f2* ( F: r1 -- r2 ) fdup f+ ; \ Double a float.
: f2/ ( F: r1 -- r2 ) 2 s>f f/ ; \ Halve a float.
: 1/f ( F: r1 -- r2 ) 1 s>f fswap f/ ; \ The reciprocal.
: f**2 ( F: r1 -- r2 ) fdup f* ; \ The square.
: fm* ( n -- ) ( F: r1 -- r2 ) s>f f* ; \ Multiply a float by a number.
: fm/ ( n -- ) ( F: r1 -- r2 ) s>f f/ ; \ Divide a float by a number.
: fm*/ ( n1 n2 -- ) ( F: r1 -- r2 ) swap fm* fm/ ; \ Scale a float by n1 / n2.
: fmod ( F: r1 r2 -- r3 ) \ The remainder of r1 / r2, with the sign of r1.
   fover fover f/ ftrunc f* f- ;
: falog ( F: r1 -- r2 ) 10 s>f fswap f** ; \ Raise ten to a power.
: fsincos ( F: r -- sine cosine ) fdup fsin fswap fcos ; \ The sine and the cosine of an angle.

private

service (d>f) ( d -- ) ( F: -- r ) \ Convert any double to a float.
service (f>d) ( -- d ) ( F: r -- ) \ Convert any float to a double.

public

: d>f ( d -- ) ( F: -- r ) \ Convert a double to a float.
   2dup swap 0< = if drop s>f else (d>f) then ;
: f>d ( -- d ) ( F: r -- ) \ Convert a float to a double, rounding toward zero.
   fdup fabs 1 62 lshift s>f f< if f>s s>d else (f>d) then ;

\ In memory a float takes a cell, and a single-precision one takes half.

8 constant float ( -- 8 ) \ The bytes in a float.
synonym floats cells ( n1 -- n2 ) \ The size of n1 floats.
synonym float+ cell+ ( addr1 -- addr2 ) \ Step on one float.
synonym faligned aligned ( addr1 -- addr2 ) \ Round an address up to a whole float.
synonym falign align ( -- ) \ Round here up to a whole float.
synonym ffield: field: ( offset1 "name" -- offset2 ) \ Add a float to a structure.
: float% ( -- align size ) float float ; \ The type of a float.
: f, ( F: r -- ) f>bits , ; \ Append a float to the dictionary.

synonym df@ f@ ( addr -- ) ( F: -- r ) \ Fetch a double-precision float, as all floats here are.
synonym df! f! ( addr -- ) ( F: r -- ) \ Store a double-precision float.
synonym dfloats cells ( n1 -- n2 ) \ The size of n1 double-precision floats.
synonym dfloat+ cell+ ( addr1 -- addr2 ) \ Step on one double-precision float.
synonym dfaligned aligned ( addr1 -- addr2 ) \ Round an address up for a double-precision float.
synonym dfalign align ( -- ) \ Round here up for a double-precision float.
synonym dffield: field: ( offset1 "name" -- offset2 ) \ Add a double-precision float to a structure.
synonym dfloat% float% ( -- align size ) \ The type of a double-precision float.

service sf@ ( addr -- ) ( F: -- r ) \ Fetch a single-precision float.
service sf! ( addr -- ) ( F: r -- ) \ Round a float to single precision, and store it.
: sfloats ( n1 -- n2 ) 4 * ; \ The size of n1 single-precision floats.
: sfloat+ ( addr1 -- addr2 ) 4 + ; \ Step on one single-precision float.
: sfaligned ( addr1 -- addr2 ) 3 + -4 and ; \ Round an address up for a single-precision float.
: sfalign ( -- ) here sfaligned here - allot ; \ Round here up for a single-precision float.
: sffield: ( offset1 "name" -- offset2 ) \ Add a single-precision float to a structure.
   sfaligned 4 +field ;
: sfloat% ( -- align size ) 4 4 ; \ The type of a single-precision float.

: fvariable ( "name" -- ) \ Make a word that gives the address of a new float.
   variable  -1 latestxt cell+ ! ;    \ in place of its size, so that it is shown as a float
: fconstant ( "name" -- ) ( F: r -- ) \ Make a word that gives r.
   f>bits >r create r> ,  does> f@ ;
: fvalue ( "name" -- ) ( F: r -- ) \ Make a word that gives r, until to changes it.
   fconstant (fvalue) ;

: v* ( addr1 stride1 addr2 stride2 u -- ) ( F: -- r ) \ The dot product of two vectors of u floats.
   0 s>f  0 ?do 2over i * + f@  2dup i * + f@  f* f+ loop  2drop 2drop ;
: faxpy ( addr1 stride1 addr2 stride2 u -- ) ( F: r -- ) \ Add r times one vector to the second.
   0 ?do fdup 2over i * + f@ f*  2dup i * + dup f@ f+ f! loop  2drop 2drop fdrop ;

\ Output

private

255 constant max-precision ( -- u ) \ The most digits that a float is written with.
variable digits-set ( -- addr ) \ Holds the precision that was set, or 0.
max-precision buffer: significand ( -- c-addr ) \ The digits of the float being written.

public

: precision ( -- u ) \ How many significant digits f. fs. and fe. write: at first 15.
   digits-set @ ?dup 0= if 15 then ;
: set-precision ( u -- ) 1 max max-precision min digits-set ! ; \ Choose that number of digits.

private

: zeros ( n -- ) 0 max 0 ?do [char] 0 emit loop ; \ Write n zeros.
: start-float ( -- c-addr u n true | false ) ( F: r -- ) \ Write the sign, and give 0.digits e n.
   significand precision 2dup represent
   if if ." -" then true else 2drop 3 min type false then ;    \ as in Gforth: inf -in nan -na
: .pointed ( c-addr u n -- ) \ Write digits, with a point after n of them.
   >r  2dup r@ min type  r@ over - zeros  ." ."  dup r> min /string type ;
: .exponent ( n -- ) ." E" dec. ; \ Write a power of ten.

public

: f. ( F: r -- ) \ Write a float with no exponent, and a space.
   start-float 0= if exit then
   >r  begin dup while 2dup + 1- c@ [char] 0 = while 1- repeat then  r>
   dup 0> if .pointed else ." 0." negate zeros type then space ;
: fs. ( F: r -- ) \ Write a float with one digit before the point and an exponent, and a space.
   start-float if >r 1 .pointed r> 1- .exponent then ;
: fe. ( F: r -- ) \ Write a float with an exponent that is a multiple of three, and a space.
   start-float if 1- dup >r 3 mod 1+ .pointed  r> dup 3 mod - .exponent then ;

service f>buf-rdp ( c-addr width decimals least -- ) ( F: r -- ) \ Store what f.rdp would write.
: f>str-rdp ( width decimals least -- c-addr u ) ( F: r -- ) \ The string that f.rdp would write.
   2>r 0 max <<# dup 0 ?do bl hold loop  dup #> #>> 2dup 2r> f>buf-rdp ;
: f.rdp ( width decimals least -- ) ( F: r -- ) \ Write a float in a field, fixed if that suits.
   f>str-rdp type ;
: f.s ( -- ) \ Show the depth of the float stack and its items, the top one last.
   ." <" fdepth 0 .r ." > "
   fdepth begin ?dup while 1- dup fpick 16 5 11 f.rdp space repeat ;
