\ The target: the new image, as it grows in the memory of the Forth that builds it.
\
\ The files of this folder, read in order by any standard Forth, print the image. Up to
\ 05-metacompiler.fth their definitions extend that host; after it they go into the target.

marker forget-metacompiler
decimal

\ The target's cells are as wide as the host's, so each image rebuilds itself. Only a source that
\ starts with wide/00-size.fth goes beyond 32 bits.
: cell-width ( -- n ) 0 1 begin dup while 2* swap 1+ swap repeat drop ;
cell-width  [defined] wide-source [if] 64 [else] 32 [then]  min constant bits
bits 64 = constant wide?
: by-size ( n16 n32 n64 -- n ) wide? if nip nip else drop bits 16 = if drop else nip then then ;
: \wide ( "line" -- ) wide? 0= if 0 parse 2drop then ;    \ the line is only for 64 bits
: \narrow ( "line" -- ) wide? if 0 parse 2drop then ;     \ the line is only for 16 and 32

\ SUBLEQ numbers its cells from 0, and so does the metacompiler: a is such an index. With 64
\ bits, Forth's addresses count bytes from an origin instead.
1 1 8 by-size constant /cell
0 0 1 40 lshift by-size constant origin
: >address ( a -- addr ) /cell * origin + ;
: >index ( addr -- a ) wide? if origin - 3 rshift then ;
: >cells ( u -- n ) wide? if 7 + 3 rshift then ;

-1  1 21 lshift  origin by-size constant top    \ where the heap ends
6880 7400 12000 by-size constant nucleus-end    \ SUBLEQ code lies below, the dictionary above
25600 28000 90000 by-size constant capacity     \ the most cells that the image may have

create image  capacity cells allot
image capacity cells erase

variable tdp   nucleus-end tdp !
: there ( -- a ) tdp @ ;
: t@ ( a -- x ) cells image + @ ;
: t! ( x a -- ) dup capacity < 0= abort" the image is too big"  cells image + ! ;
: t, ( x -- ) there t!  1 tdp +! ;
: pointer, ( a | 0 -- ) dup if >address then t, ;
: >character ( a n -- a' shift ) wide? if dup 3 rshift rot +  swap 7 and 8 * else + 0 then ;
: tc@ ( a n -- char ) >character swap t@ swap rshift 255 and ;    \ character n from a on
: tc! ( char a n -- ) >character rot swap lshift over t@ or swap t! ;
: string, ( c-addr u -- )
   dup t,  tuck 0 ?do dup i + c@ there i tc! loop drop  >cells tdp +! ;

\ An equate is a name for a number. Both the host and the target's definitions may use it, and it
\ takes no room in the image.
wordlist constant equates
get-order equates swap 1+ set-order
get-current  equates set-current

\ Throw codes: the standard's, and from -257 down the system's own.
  -1 constant aborted              -2 constant abort-message        -3 constant stack-overflow
  -4 constant stack-underflow      -5 constant return-overflow      -6 constant return-underflow
  -8 constant dictionary-full      -9 constant bad-address         -10 constant zero-divisor
 -11 constant out-of-range        -13 constant undefined-word      -14 constant not-compiling
 -15 constant cannot-forget       -16 constant missing-name        -17 constant hold-overflow
 -18 constant text-too-long       -19 constant name-too-long       -21 constant unsupported
 -22 constant unbalanced-control  -24 constant bad-number          -25 constant return-imbalance
 -29 constant nested-definition   -31 constant not-created         -32 constant wrong-kind
 -34 constant no-block-room       -35 constant bad-block
 -39 constant unfinished          -49 constant order-overflow      -50 constant order-underflow
 -58 constant missing-then        -59 constant allocate-failed     -60 constant free-failed
 -61 constant resize-failed       -78 constant substitute-failed  -257 constant nested-too-deeply
-258 constant defer-not-set      -259 constant locals-in-control  -260 constant too-many-locals
-261 constant too-many-users     -262 constant open-comment       -263 constant not-a-task
-264 constant endless-wait       -265 constant failed-test        -266 constant broken-test
-38 -38 -514 by-size constant no-such-file
\wide -521 constant bad-file   -267 constant end-of-input   -280 constant bad-canvas
\wide -44 constant float-overflow   -45 constant float-underflow   -268 constant locals-in-the-way

\ Headers:  link | flags | length | name | code field | body
1 constant flags-field   2 constant length-field   3 constant name-field

set-current

variable forth-head   variable system-head   variable editor-head   variable head
0 forth-head !        0 system-head !        0 editor-head !
: public ( -- ) forth-head head ! ;      \ the next words go into forth
: private ( -- ) system-head head ! ;    \ ... into system
: editing ( -- ) editor-head head ! ;    \ ... into editor
variable fallback-head   0 fallback-head !
: fallback ( -- ) fallback-head head ! ;    \ ... into no list, for when a name means nothing else

1 constant immediate-flag   2 constant compile-only-flag   4 constant synonym-flag
: flag! ( flag -- ) head @ @ flags-field + tuck t@ or swap t! ;
: flag? ( nt flag -- flag ) swap flags-field + t@ and ;
: compile-only ( -- ) compile-only-flag flag! ;

\ The symbol table: the newest header of each name, in the first free slot from its hash on.
2048 2048 8192 by-size constant #slots
create slots  #slots cells allot
slots #slots cells erase

: hash ( c-addr u -- n ) 0 swap 0 ?do over i + c@ + 75 * loop nip ;
: slot ( n -- addr ) #slots 1- and cells slots + ;
: named? ( c-addr u nt -- flag )
   length-field + 2dup t@ = 0= if drop 2drop 0 exit then
   1+ swap 0 ?do over i + c@ over i tc@ = 0= if 2drop 0 unloop exit then loop  2drop -1 ;
: symbol ( c-addr u -- addr )
   2dup hash >r
   begin r@ slot @ while  2dup r@ slot @ named? 0= while  r> 1+ >r  repeat then
   2drop r> slot ;
: header ( "name" -- )
   parse-name  2dup symbol there swap !
   there  head @ @ pointer,  head @ !  0 t,  string, ;

: unknown ( c-addr u -- ) type cr  1 abort" is not in the target" ;
: lookup ( c-addr u -- nt | 0 ) symbol @ ;
: >header ( c-addr u -- nt ) 2dup lookup dup if nip nip else drop unknown then ;
: header>xt ( nt -- xt )
   dup length-field + dup t@ >cells + 1+  swap synonym-flag flag? if t@ >index then ;
: >xt ( c-addr u -- xt ) >header header>xt ;
