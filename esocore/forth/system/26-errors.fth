\ What becomes of a throw that nothing catches.

private

create causes ( -- addr ) \ Each throw code, with its cause in words.
    -1 , ," aborted"
    -2 , ," aborted"
    -3 , ," stack overflow"
    -4 , ," stack underflow"
    -5 , ," return stack overflow"
    -6 , ," return stack underflow"
    -8 , ," dictionary full"
    -9 , ," invalid memory address"
   -10 , ," division by zero"
   -11 , ," result out of range"
   -13 , ," undefined word"
   -14 , ," compile-only word outside a definition"
   -15 , ," cannot forget that"
   -16 , ," a name must follow"
   -17 , ," pictured output too long"
   -18 , ," line or string too long"
   -19 , ," name too long"
   -21 , ," unsupported operation"
   -22 , ," unbalanced control structure"
   -24 , ," invalid numeric argument"
   -25 , ," return stack imbalance"
   -29 , ," definition inside a definition"
   -31 , ," does> needs create"
   -32 , ," wrong kind of word"
   -34 , ," no room for another block"
   -35 , ," invalid block number"
   -38 , ," cannot read file"
   -39 , ," unfinished definition"
   -49 , ," search order too long"
   -50 , ," search order empty"
   -58 , ," [then] is missing"
   -59 , ," allocate failed"
   -60 , ," free failed"
   -61 , ," resize failed"
  -257 , ," sources nested too deeply"
  -258 , ," deferred word not set"
  -259 , ," first locals inside a control structure"
  -260 , ," too many locals"
  -261 , ," too many user variables"
  -262 , ," comment not closed"
  -263 , ," not a task"
  -264 , ," endless wait (multi is off, or no other task is active)"
     0 , ," uncaught throw"

: cause ( n -- c-addr u ) \ The cause of a throw, in words. That of abort" is its text.
   dup -2 = culprit 1+ @ and if drop culprit 2@ swap  0 culprit 1+ ! exit then
   causes begin 2dup @ <> over @ and while 1+ dup @ + 1+ repeat nip 1+ text ;
: .error ( n c-addr u -- ) \ Write an error, for want of a host to show it.
   ." error " rot .decimal ." : " type
   culprit 1+ @ if ." : " culprit 2@ swap type else
      place 3 + @ if ."  in " place 2 + 2@ tib + swap type then
   then cr ;

variable reported ( -- addr ) \ Holds the code of an error until the system has recovered from it.
: report ( n -- ) \ Show an uncaught throw. A host does not come back from this, but restarts.
   dup culprit-code @ <> if 0 culprit 1+ ! then
   dup reported !  dup cause  hosted @ if 3 failed-request tell else .error then ;
