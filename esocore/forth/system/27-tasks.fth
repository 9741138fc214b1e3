\ Cooperative tasks. They form a ring with the main task, and take turns at pause, which reading
\ or writing a character also calls. Each has its own stacks, base and user variables.

private

128 1024 by-size constant task-stack ( -- u ) \ The items that each stack of a task holds.
variable #user ( -- addr ) \ Holds how many user variables there are.

: before ( task -- task' ) \ The task whose turn comes before this one's, or else the ring's last.
   main-task begin 2dup task>next + @ tuck <> swap main-task <> and while task>next + @ repeat nip ;
: unlink ( task -- ) \ Take a task out of the ring, if it is there.
   dup before task>next + 2dup @ = if swap task>next + @ swap ! else 2drop then ;
: retire ( -- ) this unlink  this task>next + @ (switch) ; \ End the running task.
: run-task ( -- ) \ The life of a task.
   this task>action + @ (try) ?dup if this unlink report then  retire ;
: stack! ( bottom addr -- ) \ Store the three registers of an empty stack.
   2dup !  2dup 1+ !  swap task-stack + swap 2 + ! ;

public

: multi ( -- ) multitasking on ; \ Let tasks take turns.
: single ( -- ) multitasking off ; \ Stop tasks from taking turns.
: task: ( "name" -- ) /task task-stack 1+ 2* + buffer: ; \ Make a task, for activate to start.
: activate ( xt task -- ) \ Start a task on a word, or start it again. It ends when the word does.
   dup this = over main-task = or -21 ?throw
   >r  r@ task>action + !  r@ unlink
   ['] run-task 1+ r@ !
   r@ /task + dup r@ 1+ stack!  task-stack + 1+ r@ 4 + stack!
   base @ r@ task>base + !
   main-task r@ task>next + !  r@ r> before task>next + ! ;
: user ( "name" -- ) \ Make a variable of which each task has its own copy.
   #user @ task>user + dup task>hold = -261 ?throw
   create ,  1 #user +!  does> @ this + ;

: signal ( addr -- ) this swap ! ; \ Store the running task in a variable, to wake who waits on it.
: wait ( addr -- ) begin pause dup @ until off ; \ Pause until a variable is set, then clear it.
: send ( x task -- ) \ Pause until a task's mailbox is empty, then put x in it.
   begin pause dup task>sender + @ 0= until  tuck task>message + !  task>sender + signal ;
: receive ( -- x sender ) \ Pause until a message arrives, and take it.
   this task>sender + begin pause dup @ until
   this task>message + @ swap  dup @ swap off ;
