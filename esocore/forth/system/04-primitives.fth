\ The primitives: the words that are written in SUBLEQ.

public

\ The data stack

code dup ( x -- x x ) \ Copy the top item.
   1 items,  grow call, next,
code drop ( x -- ) \ Discard the top item.
   1 items,  pop jump,
code swap ( x1 x2 -- x2 x1 ) \ Exchange the top two items.
   second call,  x y copy,  tos x copy,  yield-xy jump,
code over ( x1 x2 -- x1 x2 x1 ) \ Copy the second item to the top.
   second call,  push jump,
code rot ( x1 x2 x3 -- x2 x3 x1 ) \ Move the third item to the top.
   third call,  x y copy,  p inc,  fetch call,  p dec,  store call,  tos x copy,  yield-xy jump,
code nip ( x1 x2 -- x2 ) \ Discard the second item.
   2 items,  sp dec, next,
code 2dup ( x1 x2 -- x1 x2 x1 x2 ) \ Copy the top pair.
   second call,  2 room,  tos y copy,  grow call,  x tos copy,  y x copy,  push jump,
code 2drop ( x1 x2 -- ) \ Discard the top pair.
   2 items,  pop-2 jump,
code pick ( xu ... x0 u -- xu ... x0 xu ) \ Copy the item that is u deep; 0 pick is dup.
   first call,  tos x copy,  sp y copy,  sp0 y sub,  y dec,  below call,  z flag underflow subleq,
   sp p copy,  tos p sub,  p dec,  fetch call,  yield jump,

subroutine ?between    \ take tos as an index, and fault unless that lies from q to x
   \wide tos mirror,  tos outside code-address,
   q x sub,  tos y copy,  q y sub,  below call,  flag if>0, outside jump, then,
   return,
code sp@ ( -- addr ) \ The address of the top of the data stack.
   sp x copy,  x >address,  x mirror,  push jump,
code sp! ( addr -- ) \ Set the data stack pointer.
   first call,  sp0 q copy,  sp-limit x copy,  ?between call,
   spill call,  tos sp copy,  sp inc,  pop jump,

\ The return stack

code >r ( x -- ) ( R: -- x ) \ Move an item to the return stack.
   1 items,  tos x copy,  r-push call,  pop jump,  compile-only
code r> ( -- x ) ( R: x -- ) \ Take an item back from the return stack.
   1 room,  r-pop call,  push jump,  compile-only
code r@ ( -- x ) ( R: x -- x ) \ Copy the top of the return stack.
   label peek  1 room,  1 r-items,  rp x load,  push jump,  compile-only
code rdrop ( R: x -- ) \ Discard the top of the return stack.
   1 r-items,  rp dec, next,  compile-only
code 2>r ( x1 x2 -- ) ( R: -- x1 x2 ) \ Move a pair to the return stack.
   label pair>r  second call,  2 r-room,  r-push call,  tos x copy,  r-push call,  pop-2 jump,
   compile-only

subroutine r-pair    \ pop a pair from the return stack to the data stack
   2 room,  2 r-items,  unstack call,  x y copy,  unstack call,
   grow call,  x tos copy,  grow call,  y tos copy,
   return,
code 2r> ( -- x1 x2 ) ( R: x1 x2 -- ) \ Take a pair back from the return stack.
   r-pair call, next,  compile-only
code 2r@ ( -- x1 x2 ) ( R: x1 x2 -- x1 x2 ) \ Copy the top pair of the return stack.
   r-pair call,  -2 # rp sub, next,  compile-only
code rp@ ( -- addr ) \ The address of the top of the return stack.
   rp x copy,  x >address,  x mirror,  push jump,  compile-only
code rp! ( addr -- ) \ Set the return stack pointer.
   first call,  handler q copy,  rp-limit x copy,  ?between call,  tos rp copy,  pop jump,
   compile-only

\ Arithmetic

code + ( n1 n2 -- n3 ) \ Add.
   second call,  x tos add,  sp dec, next,
code - ( n1 n2 -- n3 ) \ Subtract n2 from n1.
   second call,  tos x sub,  yield-2 jump,
code negate ( n -- -n ) \ Change the sign.
   first call,  tos negate, next,
code 1+ ( n -- n+1 ) \ Add one.
   1 items,  tos inc, next,
code 1- ( n -- n-1 ) \ Subtract one.
   1 items,  tos dec, next,
code 2* ( x1 -- x2 ) \ Double: shift left one bit.
   first call,  tos double, next,
code 2/ ( x1 -- x2 ) \ Halve, rounding down: shift right one bit and keep the sign.
   first call,  tos x copy,  y clear,  x if<0, y dec, then,
   bits # n copy,  n dec,  top-bits call,  y tos copy, next,
code * ( n1 n2 -- n3 ) \ Multiply.
   second call,  y clear,  bits # n copy,
   begin,  y double,  tos if<0, x y add, then,  tos double,  n countdown,
   y x copy,  yield-2 jump,

subroutine product    \ hi:x = the second item, kept in y, times tos, unsigned
   second call,  x y copy,  tos hi copy,  multiply call,  return,
code um* ( u1 u2 -- ud ) \ Multiply unsigned numbers, giving a double.
   product call,  hi y copy,  yield-xy jump,
code m* ( n1 n2 -- d ) \ Multiply signed numbers, giving a double.
   product call,  y if<0, tos hi sub, then,  tos if<0, y hi sub, then,  hi y copy,  yield-xy jump,

subroutine dividend    \ x:lo = the double under the top item
   third call,  x lo copy,  second call,  return,
code um/mod ( ud u -- remainder quotient ) \ Divide an unsigned double.
   dividend call,  tos y copy,  divide call,  lo y copy,  sp dec,  yield-xy jump,
code fm/mod ( d n -- remainder quotient ) \ Divide a double, rounding down.
   dividend call,  floor call,  sp dec,  yield-xy jump,
code /mod ( n1 n2 -- remainder quotient ) \ Divide n1 by n2, rounding down.
   second call,  x lo copy,  x clear,  lo if<0, x dec, then,  floor call,  yield-xy jump,

\ Bits

code and ( x1 x2 -- x3 ) \ Bitwise and.
   conjoin call,  y x copy,  yield-2 jump,
code or ( x1 x2 -- x3 ) \ Bitwise inclusive or.
   conjoin call,  label sum-less-y  tos x add,  y x sub,  yield-2 jump,
code xor ( x1 x2 -- x3 ) \ Bitwise exclusive or.
   conjoin call,  y double,  sum-less-y jump,
code invert ( x1 -- x2 ) \ Flip every bit.
   first call,  tos invert, next,

subroutine shifting    \ x = the second item; n = how many of its bits survive a shift by tos
   \wide second call,  bits # n copy,  tos if<0, n clear, else, tos n sub, then,
   \wide n if<=0,    \ as in Gforth on x86-64, only the low 6 bits of the count matter
   \wide    tos x copy,  bits 6 - # n copy,  top-bits call,
   \wide    y clear,  6 # n copy,  top-bits call,  y tos copy,
   \wide then,
   second call,  bits # n copy,  tos if<0, n clear, else, tos n sub, then,  return,
code lshift ( x1 u -- x2 ) \ Shift left by u bits.
   shifting call,  z n false-2 subleq,
   begin,  z tos yield-2 subleq,  x double,  tos dec,  jump,
code rshift ( x1 u -- x2 ) \ Shift right by u bits, bringing in zeros.
   shifting call,  z n false-2 subleq,
   y clear,  top-bits call,  y x copy,  yield-2 jump,

\ Comparisons

code 0= ( x -- flag ) \ True if x is zero.
   1 items,  tos if0, true-1 jump, then,  false-1 jump,
code 0< ( n -- flag ) \ True if n is negative.
   first call,  tos if<0, true-1 jump, then,  false-1 jump,
code = ( x1 x2 -- flag ) \ True if the two are equal.
   second call,  tos x sub,  x if0, true-2 jump, then,  false-2 jump,
code <> ( x1 x2 -- flag ) \ True if the two differ.
   second call,  tos x sub,  x if0, false-2 jump, then,  true-2 jump,
code u< ( u1 u2 -- flag ) \ True if u1 is less than u2, unsigned.
   second call,  tos y copy,  below call,  z flag false-2 subleq,  true-2 jump,
code < ( n1 n2 -- flag ) \ True if n1 is less than n2.
   second call,
   label less
   x if<0,  tos if>=0, true-2 jump, then,  else,  z tos false-2 subleq,  then,
   x tos false-2 subleq,  true-2 jump,
code > ( n1 n2 -- flag ) \ True if n1 is greater than n2.
   second call,  x y copy,  tos x copy,  y tos copy,  less jump,

\ Memory, where an address counts cells

wide? 0= [if]
subroutine at-tos    \ x = [tos]
   1 items,  tos p copy,  ?readable call,  p x load,  return,
code @ ( addr -- x ) \ Fetch the cell at an address.
   at-tos call,  yield jump,
code c@ ( c-addr -- char ) \ Fetch a character: the low 8 bits of its cell.
   at-tos call,  x tos copy,
   x if>=0,  255 # x inner subleq,  then,
   tos x copy,  8 # n copy,  bits # n sub,  n negate,
   begin,  x double,  n countdown,
   y clear,  8 # n copy,  top-bits call,  y tos copy, next,

subroutine destination    \ x = the second item; p = tos, writable
   second call,  tos p copy,  ?writable call,  return,
code ! ( x addr -- ) \ Store x at an address.
   destination call,  store call,  pop-2 jump,
code +! ( n addr -- ) \ Add n to the cell at an address.
   destination call,  x y copy,  fetch call,  y x add,  store call,  pop-2 jump,

code fill ( c-addr u char -- ) \ Store a character in each of u cells.
   second call,  x n copy,  third call,  n if0, pop-3 jump, then,
   x p copy,  ?writable call,  ?span call,  tos x copy,
   begin,  store call,  p inc,  n dec,  n if<>0, repeat,
   pop-3 jump,
code move ( from to u -- ) \ Copy u cells; the two regions may overlap.
   third call,  x hi copy,  second call,  x lo copy,  tos n copy,  n if0, pop-3 jump, then,
   hi p copy,  ?readable call,  ?span call,  lo p copy,  ?writable call,  ?span call,
   hi x copy,  lo y copy,  below call,  -1 # q copy,    \ q is minus the step
   flag if>0,  n hi add,  hi dec,  n lo add,  lo dec,  1 # q copy,  then,
   begin,
      hi p copy,  fetch call,  lo p copy,  store call,  q hi sub,  q lo sub,  n dec,
   n if<>0, repeat,
   pop-3 jump,
[then]

\ Control

code exit ( R: return -- ) \ Leave the definition.
   1 r-items,  rp x load,  x imbalance code-address,
   rp dec,  x ip copy, next,  compile-only
code execute ( i*x xt -- j*x ) \ Run the word whose execution token is given.
   first call,  tos y copy,  ?xt call,  shrink call,  run jump,
code throw ( n -- ) \ Unless n is zero, return it from the newest catch.
   first call,  tos if0, pop jump, then,  tos n copy,  raise jump,
code i ( -- n ) \ The index of the innermost do loop.
   peek jump,  compile-only
code j ( -- n ) \ The index of the next outer do loop.
   1 room,  3 r-items,  rp p copy,  2 # p sub,  fetch call,  push jump,  compile-only
code unloop ( R: limit index -- ) \ Discard a do loop's parameters, before exit.
   2 r-items,  2 # rp sub, next,  compile-only

private

code (literal) ( -- x ) \ Push the cell that follows.
   ip x load,  grow call,  ip inc,  x tos copy, next,
code (string) ( -- c-addr u ) \ Push the counted string that follows.
   2 room,  operand call,  grow call,  ip tos copy,  tos >address,
   \narrow x ip add,  push jump,
   \wide x y copy,  -7 origin - # y sub,  y >index,  y ip add,  push jump,
code (branch) ( -- ) \ Jump to the address that follows.
   label branch  ip ip load,  ip >index, next,
code (0branch) ( x -- ) \ Jump to the address that follows if x is zero.
   1 items,  tos if0,  ip ip load,  ip >index,  pop jump,  then,  ip inc,  pop jump,
code (do) ( limit index -- ) ( R: -- limit index ) \ Start a counted loop.
   pair>r jump,
code (?do) ( limit index -- ) \ Start a counted loop, or jump if it is empty.
   second call,  2 r-room,  tos x sub,
   x if0,  operand call,  x ip copy,  ip >index,  pop-2 jump,  then,
   ip inc,  pair>r jump,

subroutine stepping    \ add n to the index; x = the limit, y = the old index less the limit
   2 r-items,  rp y load,  y x copy,  n x add,  x rp store,
   rp p copy,  p dec,  p x load,  x y sub,
   return,
label loop-done  2 # rp sub,  ip inc, next,
code (loop) ( -- ) \ Add one to the index, and jump back unless it meets the limit.
   1 # n copy,  stepping call,  y inc,  y if0, loop-done jump, then,  branch jump,
code (+loop) ( n -- ) \ Add n to the index, and jump back unless it crosses the limit.
   first call,  tos n copy,  stepping call,  shrink call,
   n if<0,  y invert,  n negate,  then,    \ counting down mirrors counting up
   y if<0,  n y add,  y if>=0, loop-done jump, then,  then,
   branch jump,
code (next) ( R: n -- n-1 | ) \ Count down and jump back, until the count is zero.
   r-pop call,  x if0,  ip inc, next,  then,  x dec,  r-push call,  branch jump,

code (frame) ( R: -- lp x1 ... xn ) \ Make room for as many locals as the next cell says.
   ip p copy,  fetch call,  x n copy,  rp-limit y copy,  rp y sub,  below call,
   z flag r-overflow subleq,
   lp x copy,  r-push call,  rp lp copy,  n rp add,  ip inc, next,
code (unframe) ( R: lp x1 ... xn -- ) \ Discard the locals.
   handler lp 1 r-underflow gap,  lp rp 0 r-underflow gap,
   lp rp copy,  unstack call,  x lp copy, next,
subroutine local    \ p = the address of the local whose number follows
   operand call,  lp p copy,  x p add,  return,
code (local@) ( -- x ) \ Fetch the local whose number follows.
   1 room,  local call,  fetch call,  push jump,
code (local!) ( x -- ) \ Store in the local whose number follows.
   first call,  local call,  tos x copy,  store call,  pop jump,

code (catch) ( xt -- xt ) ( R: -- sp lp handler ) \ Push a catch frame.
   first call,  3 r-room,
   sp x copy, r-push call,  lp x copy, r-push call,  handler x copy, r-push call,
   rp handler copy, next,
code (uncatch) ( R: sp lp handler ... -- ) \ Pop the newest catch frame.
   handler rp copy,  unstack call,  x handler copy,  2 # rp sub, next,

code (switch) ( task -- ) \ Put the registers away in the running task, and take another's.
   first call,  up p copy,  p >index,  tos up copy,  sp dec,
   ip save,  sp save,  sp0 save,  sp-limit save,  rp save,  handler save,  rp-limit save,  lp save,
   up p copy,  p >index,
   ip restore,  sp restore,  sp0 restore,  sp-limit restore,
   rp restore,  handler restore,  rp-limit restore,  lp restore,
   sp inc,  pop jump,

\ Names and the outside world

wide? 0= [if]
code (find) ( c-addr u nt -- nt' | 0 ) \ Follow the links from a header to the first of that name.
   third call,  x hi copy,  second call,  x lo copy,  2 # sp sub,
   begin,
      tos if0, next, then,
      tos q copy,  length-field negate # q sub,  q x load,  lo x sub,
      x if0,
         lo n copy,
         begin,    \ from the last character to the first
            z n inner subleq,
            q p copy,  n p add,  fetch call,  upcase call,  x y copy,
            n dec,  hi p copy,  n p add,  fetch call,  upcase call,  y x sub,
         x if0, repeat,
      then,
      tos p copy,  p tos load,
   jump,
[then]

code (emit) ( char -- ) \ Write a byte.
   first call,  tos -1 sub,  pop jump,
code (key) ( -- char | -1 ) \ Read a byte.
   1 room,  -1 x sub,  push jump,
code (halt) ( -- ) \ Stop the machine. A host may start it again at address 0.
   -1 jump,
