\ What becomes of a throw that nothing catches, and tests, which throw when they fail.

private

create causes ( -- addr ) \ Each throw code, with its cause in words.
   aborted            , ," aborted"
   abort-message      , ," aborted"
   stack-overflow     , ," stack overflow"
   stack-underflow    , ," stack underflow"
   return-overflow    , ," return stack overflow"
   return-underflow   , ," return stack underflow"
   dictionary-full    , ," dictionary full"
   bad-address        , ," invalid memory address"
   zero-divisor       , ," division by zero"
   out-of-range       , ," result out of range"
   undefined-word     , ," undefined word"
   not-compiling      , ," compile-only word outside a definition"
   cannot-forget      , ," cannot forget that"
   missing-name       , ," a name must follow"
   hold-overflow      , ," pictured output too long"
   text-too-long      , ," line or string too long"
   name-too-long      , ," name too long"
   unsupported        , ," unsupported operation"
   unbalanced-control , ," unbalanced control structure"
   bad-number         , ," invalid numeric argument"
   return-imbalance   , ," return stack imbalance"
   nested-definition  , ," definition inside a definition"
   not-created        , ," does> needs create"
   wrong-kind         , ," wrong kind of word"
   no-block-room      , ," no room for another block"
   bad-block          , ," invalid block number"
   no-such-file       , ," cannot read file"
   unfinished         , ," unfinished definition"
   order-overflow     , ," search order too long"
   order-underflow    , ," search order empty"
   missing-then       , ," [then] is missing"
   allocate-failed    , ," allocate failed"
   free-failed        , ," free failed"
   resize-failed      , ," resize failed"
   nested-too-deeply  , ," sources nested too deeply"
   defer-not-set      , ," deferred word not set"
   locals-in-control  , ," first locals inside a control structure"
   too-many-locals    , ," too many locals"
   too-many-users     , ," too many user variables"
   open-comment       , ," comment not closed"
   not-a-task         , ," not a task"
   endless-wait       , ," endless wait (multi is off, or no other task is active)"
   failed-test        , ," test failed"
   broken-test        , ," incomplete test"
   \wide end-of-input    , ," the program keeps reading after the end of its input"
   \wide float-overflow  , ," float stack overflow"
   \wide float-underflow , ," float stack underflow"
   \wide locals-in-the-way , ," return stack imbalance beside locals"
   \wide bad-canvas      , ," a picture must have 1 to 2000 pixels each way"
   0                  , ," uncaught throw"

\wide variable exceptions ( -- addr ) \ Holds the newest that exception made:  link | code | message
: cause ( n -- c-addr u ) \ The cause of a throw, in words. That of abort" is its text.
   dup abort-message = culprit cell+ @ and if drop culprit 2@ swap  0 culprit cell+ ! exit then
   \wide exceptions begin @ ?dup while 2dup cell+ @ = if nip 2 cells + 2@ exit then repeat
   causes begin 2dup @ <> over @ and while cell+ dup @ + cell+ aligned repeat nip cell+ text ;
: .error ( n c-addr u -- ) \ Write an error, for want of a host to show it.
   ." error " rot .decimal ." : " type
   culprit cell+ @ if ." : " culprit 2@ swap type else
      place 3 cells + @ if ."  in " place 2 cells + 2@ tib + swap type then
   then cr ;

variable reported ( -- addr ) \ Holds the code of an error until the system has recovered from it.
: report ( n -- ) \ Show an uncaught throw. A host does not come back from this, but restarts.
   dup culprit-code @ <> if 0 culprit cell+ ! then
   dup reported !  dup cause  hosted @ if 3 failed-request tell else .error then ;

\ Tests in John Hayes's notation:  T{ code -> results }T
\
\ Each side runs on an empty stack. What it leaves is moved to a record on the heap: a count, then
\ the items. With 64 bits the floats follow as items, top first, and then their number.

private

3 cells buffer: test-records ( -- addr ) \ Holds the stack from before T{, at -> and at }T, or 0.

: stack>record ( i*x -- addr ) \ Move all of the stack to the heap.
   \wide 0 begin fdepth while f>bits swap 1+ repeat
   depth dup 1+ cells allocate throw >r  dup r@ !
   begin ?dup while tuck cells r@ + ! 1- repeat  r> ;
: record>stack ( addr -- i*x ) \ Push what a record holds.
   text cells bounds ?do i @ cell-loop
   \wide 0 ?do bits>f loop
   ;
: record= ( addr1 addr2 -- flag ) \ True if two records hold the same.
   dup @ 1+ 0 ?do over i cells + @ over i cells + @ <> if 2drop false unloop exit then loop
   2drop true ;
: drop-test ( -- ) \ Give back the records.
   testing off  test-records 3 cells bounds ?do i @ i off free drop cell-loop ;
: ?tested ( -- ) testing @ broken-test ?throw ; \ Throw if a test has been begun and not ended.
: test-stage ( i*x n -- ) \ Keep the stack in record n, whose turn it must be.
   dup testing @ <> broken-test ?throw  cells test-records + >r  stack>record r> !  1 testing +! ;

fallback

: -> ( i*x -- ) 1 test-stage ; \ In a test, end the code and start the results that it should leave.
: }T ( j*x -- ) \ End a test. If the two sides have left different stacks, that is an error.
   2 test-stage  testing off  test-records cell+ 2@ record= 0= failed-test ?throw
   test-records @ record>stack  drop-test ;
: T{ ( -- ) ?tested drop-test  0 test-stage ; \ Start a test:  T{ 1 2 + -> 3 }T
