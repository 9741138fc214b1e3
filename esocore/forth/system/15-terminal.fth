\ The outside world: characters in and out, and requests to the host, if there is one.

private

variable hosted ( -- addr ) \ A host stores 1 here before the first step.
5 cells buffer: request ( -- addr ) \ The number of a request to the host, and its arguments.
1 constant ready-request ( -- n ) \ Wait for the next cell.
2 constant line-request ( -- n ) \ Read a line: source, line, buffer, size.
3 constant open-request ( -- n ) \ Open a file: name, length, including source.
4 constant failed-request ( -- n ) \ Report an error: code, text, length.
5 constant too-big-request ( -- n ) \ Report a literal that has wrapped: text, length.
6 constant defined-request ( -- n ) \ Note a definition: header, source, line, column.
7 constant sleep-request ( -- n ) \ Wait: milliseconds.
8 constant key?-request ( -- n ) \ Ask whether input is waiting.
9 constant clock-request ( -- n ) \ Read the clock: buffer.
10 constant bye-request ( -- n ) \ End the run.
\wide 11 constant path-request ( -- n ) \ Name a source: source, buffer, size, whole path?
\wide 12 constant piped-request ( -- n ) \ Ask whether the input is a pipe or a file.

: ask ( x1 ... xu u request -- answer ) \ Halt, so that the host can answer a request.
   request !  begin ?dup while tuck cells request + ! 1- repeat  (halt) request cell+ @ ;
: tell ( x1 ... xu u request -- ) ask drop ; \ Make a request that has no answer.

variable multitasking ( -- addr ) \ Holds true while tasks take turns.
variable borrowed ( -- addr ) \ Holds how many sources a task other than the main one has opened.

public

: this ( -- task ) up @ ; \ The running task.
: pause ( -- ) \ Let the next task run.
   borrowed @ if exit then    \ there is one interpreter, and the main task needs it back first
   multitasking @ if this task>next + @ else main-task then
   dup this = if drop else (switch) then ;

wide? [if]
variable stdin ( -- id ) \ The user's input, as a file.
variable stdout ( -- id ) \ The output, as a file.
variable stderr ( -- id ) \ The stream for messages, as a file.

private

\ The image cannot be written to, so what to and is change in these words lies in variables.
variable infile ( -- addr ) \ Holds infile-id.
variable outfile ( -- addr ) \ Holds outfile-id.
variable emitter ( -- addr ) \ Holds the action of emit.
variable line-wanted ( -- addr ) \ Holds true while the key that is awaited is part of a line.
variable keyer ( -- addr ) \ Holds the action of key.
variable greeter ( -- addr ) \ Holds the action of bootmessage.
variable typist ( -- addr ) \ Holds the action of type.
forward redirected-emit ( char -- ) \ Write a character to outfile-id.
forward no-line ( -- ) \ Say that accept has met the end of the input.
forward redirected-key ( -- char ) \ Read a character from infile-id.
: plain-emit ( char -- ) \ What emit does at first.
   outfile @ stdout = if (emit) else redirected-emit then  multitasking @ if pause then ;
: plain-type ( c-addr u -- ) 0 max bounds ?do i c@ plain-emit loop ; \ What type does at first.
variable #ends ( -- addr ) \ Holds how many times in a row this cell has read the end of its input.
variable end-noted ( -- addr ) \ Holds true once this cell has said that the input has ended.
1000 constant max-ends ( -- u ) \ After so many, the program is taken to be waiting for ever.
: >key ( char | -1 -- char ) \ Give the end of the input as Gforth does, as Ctrl-D.
   dup 0>= if #ends off exit then
   drop  1 #ends +!  #ends @ max-ends > end-of-input ?throw  4 ;
: plain-key ( -- char ) \ What key does at first.
   infile @ stdin = if pause (key) >key else redirected-key then  line-wanted off ;

public

: bootmessage ( -- ) greeter perform ; \ Gforth's greeting, which is changes. Nothing runs it here.
: infile-id ( -- id ) infile @ ; \ The file that key reads; to changes it.
: outfile-id ( -- id ) outfile @ ; \ The file that emit and type write to; to changes it.
: emit ( char -- ) \ Write a character.
   emitter @ ['] plain-emit = if plain-emit else emitter perform then ;
: type ( c-addr u -- ) \ Write a string.
   typist @ ['] plain-type = if plain-type else typist perform then ;
[else]
: emit ( char -- ) (emit)  multitasking @ if pause then ; \ Write a character.
: type ( c-addr u -- ) bounds ?do i char@ emit loop ; \ Write a string.
[then]
: cr ( -- ) 10 emit ; \ Start a new line.
: space ( -- ) bl emit ; \ Write a space.
: spaces ( n -- ) 0 max 0 ?do space loop ; \ Write n spaces.
: xemit ( xchar -- ) \ Write a Unicode character, as UTF-8.
   dup 128 u< if emit exit then
   0 swap 63 begin 2dup u> while 2/ >r  dup 63 and 128 or swap 6 rshift  r> repeat
   127 xor 2* or  begin emit ?dup 0= until ;
: bell ( -- ) 7 emit ; \ Ring the terminal's bell.
: emit? ( -- flag ) true ; \ True if output will not wait, as here it never does.

: key ( -- char ) \ Read a character of the input. Its end is -1, or 4 with 64 bits.
   \narrow pause (key) ;
   \wide keyer perform ;
: key? ( -- flag ) \ True if a character of input is waiting.
   pause  hosted @ if 0 key?-request ask 0<> else true then ;
\narrow synonym ekey key ( -- x ) \ Read a keyboard event, which here is a character.
synonym ekey? key? ( -- flag ) \ True if a keyboard event is waiting.
\narrow synonym ekey>fkey false ( x -- x false ) \ No keyboard event here is a special key.
: ekey>char ( x -- char true | x false ) dup 256 u< ; \ The character of a keyboard event.

private

: keep ( c-addr size u1 char -- c-addr size u2 ) \ Store a character if it fits, and count it.
   >r 2dup u> if 2 pick over + r@ swap char! then rdrop  1+
   \narrow over 1+ umin
   ;
: read-keys ( c-addr size -- u flag ) \ Read a line; u exceeds size if it was cut. False at the end.
   0 begin
      \wide line-wanted on
      key
      \wide dup 4 = or    \ the end
      dup 10 <> over 0>= and while  dup 13 = if drop else keep then  repeat
   0>= over 0<> or 2nip ;
wide? [if]
: piped? ( -- flag ) hosted @ if 0 piped-request ask else false then ; \ True if nobody is typing.
: echo ( c-addr size u -- ) \ Show a piped line as Gforth does, after a bell for each byte too many.
   piped? 0= if drop 2drop exit then
   2dup swap - 0 max 0 ?do bell loop  umin type space ;
[then]

public

\wide : edit-line ( c-addr n1 n2 -- n3 ) \ Like accept, for a line whose first n2 characters are there.
\wide    2 pick over type  >r 2dup r@ /string read-keys  r> under+
\wide    if dup 2over rot echo else no-line then  umin nip ;
: accept ( c-addr n1 -- n2 ) \ Read a line of the user's input, and keep up to n1 characters.
   \narrow 0 max tuck read-keys drop umin ;
   \wide 0 max 0 edit-line ;

private

: sleep ( u -- ) hosted @ if 1 sleep-request tell else drop then ; \ Have the host wait.
6 cells buffer: clock ( -- addr ) \ The time, as the host last gave it.

public

: ms ( u -- ) \ Wait for u milliseconds, giving the other tasks a turn in each.
   multitasking @ if 0 ?do pause 1 sleep loop else pause sleep then ;
: time&date ( -- second minute hour day month year ) \ The local time, or zeros without a host.
   hosted @ if clock 1 clock-request tell then
   clock 6 cells bounds ?do i @ cell-loop ;
