\ Short programs for 64 bits, each between its name and what it prints. Gforth 0.7.3 prints the
\ same, unless the name starts with "ours". Spaces at the end of the output are left out.

\ == a local in a loop
: squares 4 1 do i { n } n n * . loop ; squares
\ => 1 4 9

\ == a local after an exit, with the return stack in use
: f dup 0< if negate exit then 7 >r { n } n r> + ;  -3 f . 3 f .
\ => 3 10

\ == a local is visible only where every path has declared it
1 constant a  : f if 2 { a } a . else 3 { a } a . then a . ;  true f false f
\ => 2 1 3 1

\ == a branch that exits does not hide the other's locals
: f if 5 { a } else exit then a . ;  true f false f
\ => 5

\ == a loop that may be skipped hides its locals, and one that is left does not
0 constant a  : f 0 ?do 5 { a } loop a . ;  : g 9 0 do i { a } i 3 = if leave then loop a . ;  2 f g
\ => 0 3

\ == locals in nested loops with leaves
: f 3 0 ?do i 2 = if leave then 3 0 ?do i 1 = if leave then j { x } x . loop loop ; f
\ => 0 1

\ == locals in a begin loop and a case
: f begin dup while { n } n case 1 of 7 { m } m . endof n . endcase n 1- repeat drop ; 3 f
\ => 3 2 7

\ == scope
1 constant a  : f scope 2 { a } a . endscope a . ; f
\ => 2 1

\ == typed locals
: f { w: a d: b f: c c: d } a . b d. c f. d .  5. to b 2e to c b d. c f. ;  1 2. 3e 65 f
\ => 1 2 3. 65 5 2.

\ == locals that give their address, in a recursion
: f { w^ n } n @ if n @ 1- recurse 10 n +! n ? then ;  3 f
: g { f^ r d^ d c^ c } r f@ f. d 2@ d. c c@ . ;  1.5e 7. 8 g
\ => 11 12 13 1.5 7 8

\ == locals before and after does>
: adder { n } create n , does> { x body } x body @ + ;  3 adder three  4 three .
\ => 7

\ == while inside a do loop
: f 9 0 do i over <> while loop ." none" else i . unloop then drop ;  4 f 12 f
\ => 4 none

\ == does> outside a definition
create primes 2 , 3 , 5 , does> swap cells + @ ;  2 primes .
\ => 5

\ == ours: the return stack outside a definition
1 2 3 >r 2>r 2r@ . . 2r> + . r@ . rdrop depth .
\ => 2 1 3 3 0

\ == try
: f try 5 swap throw . iferror ." caught " . drop then endtry ;  0 f 7 f depth .
\ => 5 caught 7 0

\ == a throw after iferror comes back to it
variable n  : f try 1 throw iferror . 1 n +! n @ 3 < if 2 throw then then endtry ; f depth .
\ => 1 2 2 0

\ == restore and endtry-iferror
: f try 3 throw 0 restore ." tidy " endtry throw ;  ' f catch .
: g try 4 throw endtry-iferror throw then ;  ' g catch .
\ => tidy 3 4

\ == ours: assertions
: f assert( dup 0> ) assert2( false ) . ;  3 f  0 ' f catch . drop
\ => 3 <source>:1: failed assertion-2

\ == exception
s" one" exception s" two" exception . .
\ => -2052 -2051

\ == loops while interpreting
3 0 [do] [i] . [loop]  0 0 [?do] 9 . [loop]  0 6 [do] [i] . -3 [+loop]  2 [for] [i] . [next]
3 [begin] dup . 1- dup 0= [until] drop
\ => 0 1 2 6 3 0 2 1 0 3 2 1

\ == ours: a loop over several lines, which compiles
: f [ 3 0 ] [do]
   [i] .
[loop] ; f
\ => 0 1 2

\ == pictured output nests, and . leaves it alone
: f 7 0 <<# #s #> 9 0 <<# #s #> type #>> type #>>  12 0 <# # 5 . #s #> 6 . type ; f
\ => 975 6 12

\ == strings last
s" kept" 2constant s  create line 5000 allot  line 5000 blank  's line c!  '" line 1+ c!
: f 40 0 do line 5000 evaluate 2drop loop ; f s type
\ => kept

\ == sized fetches
create b 8 allot  -2 b l!  b ul@ . b sl@ . b uw@ . b sw@ .  258 b w! b c@ .
\ => 4294967294 -2 65534 -2 2

\ == joining strings
s" ab" s" cd" s+ s" e" append type  newline nip .  s" a/b/c" '/ scan-back type
\ => abcde1 a/b/

\ == a table minds the case of its names
table constant t  get-current t set-current  1 constant a  2 constant A  set-current
s" a" t search-wordlist drop execute .  s" A" t search-wordlist drop execute .
\ => 1 2

\ == .s shows the top nine
: f 11 0 do i loop .s clearstack ; f
\ => <11> 2 3 4 5 6 7 8 9 10

\ == emit and type are deferred
: shout toupper [ action-of emit compile, ] ;  action-of emit ' shout is emit 'a emit is emit 'b emit
action-of type ' 2drop is type s" x" type is type
\ => Ab

\ == execute-parsing and noname
5 s" five" ' constant execute-parsing five .  noname create latestxt 3 , execute @ .
\ => 5 3

\ == const-does>
: pair 2 1 const-does> . . f. ;  1 2 3e pair p  p
\ => 2 1 3.

\ == interpret/compile:
:noname ." now " ; :noname ." compiling " ; interpret/compile: w  w : f w ;
\ => now compiling

\ == a control structure of one's own
: unless postpone 0= postpone ?branch >mark ; immediate  : seven postpone lit 7 , ; immediate
: f unless seven . then ;  0 f 1 f
\ => 7

\ == queries of the environment
get-current environment-wordlist set-current  5 constant mine  set-current
s" mine" environment? . .  s" file" environment? . .  s" gforth" environment? . type
\ => -1 5 -1 -1 -1 0.7.3

\ == counted strings and the float stack pointer
here s" abc" string, count type align  : f [ s" de" ] cliteral count type ; f
1e fp@ 2e 3e fp! fdepth . fp0 @ fp! fdepth .
\ => abcde1 0

\ == stacks are indexed downward through their pointers
1 2 3 sp@ @ . sp@ cell+ @ . sp@ 2 cells + @ .  sp@ sp0 @ swap - cell / .
sp@ cell+ 7 swap !  sp@ cell+ 1 swap +!  sp@ 17 + 1 swap c!  . . .
$6261 sp@ 2 type drop  4 5 6 sp@ 2 cells + sp! .
: f 5 >r 6 >r rp@ 2@ . .  rp@ rp0 @ u< .  rp@ 2 cells + rp! ; f
1e 2e fp@ float+ f@ f. fp@ f@ f. fdrop fdrop
\ => 3 2 1 3 3 8 257 ab4 6 5 -1 1. 2.

\ == the end of the input is Ctrl-D
key . stdin key-file . key #eof = .
\ => 4 4 -1

\ == word leaves its string at here
: name, bl word dup c@ 1+ allot ;  name, one name, two  count type count type
\ => twoone

\ == inner words that libraries use
: f [ reveal ] dup if 1- f then ; 3 f .  s" ab" save-mem-dict type  s" 2e" sfnumber . f.
' noop is bootmessage  bootmessage
\ => 0 ab-1 2.

\ == a word with an action for each state
: twice create-interpret/compile ,  interpretation> @ <interpretation
   compilation> @ 2* postpone literal <compilation ;
3 twice a  5 twice b  : f a b ;  a . b . f . .  ' a >body @ .
\ => 3 5 10 6 3

\ == ours: later words
-9 1 arshift .  -1 2 u/ 0> .  9 log2 .  : f case dup 5 > ?of 1 . drop endof 2 . endcase ; 9 f 3 f
\ => -5 -1 3 1 2

\ == align pads with spaces, and is sets a value
align 0 c, here align c@ .  0 value v  3 is v  v .  0X1f .
\ => 32 3 31

\ == ours: floats on the return stack
: f 1.5e f>r 2e fr@ f* fr> f+ f. ; f
\ => 4.5

\ == for loops nest like do loops
: f 2 for 1 for j . next next  9 for i 7 = if i . unloop exit then next ; f
\ => 2 2 1 1 0 0 7

\ == reading numbers
s\" 12\r" s>number d.  s" 12x" s>number? . 2drop  : f c" -3" number d. ; f
\ => 12 0 -3

\ == f.rdp counts significant digits before it rounds
0.0996e 7 3 3 f.rdp  9.96e 8 1 3 f.rdp
\ => 9.96E-29.9600E0

\ == dp
here 3 allot dup dp ! here = .
\ => -1

\ == ours: whole characters
s" aé€" 2dup x-width . +x/string 2dup x-size . x\string- type  8364 pad xc!+ pad - . pad xc@ .
\ => 3 2 é3 8364

\ == ours: quotations, whose exits and locals are their own
: f 5 [: { a } a 0< if 0 exit then a 2* ;] { n xt } n xt execute . -1 xt execute . ; f
[: 3 ;] execute .
\ => 10 0 3

\ == ours: random needs no file, and gives way to a program's own
rnd . [undefined] random [if] : random 4 ; [then] random .
\ => 1 4

\ == ours: see keeps stack comments and locals
: f ( a b -- c ) { a f: r -- c } a 1+ to a r f. ; see f
: g ( n -- ) begin { n } n 1- dup 0= until ; see g
: h dup if exit then {: x :} x ; see h
\ => : f ( a b -- c ) { a f: r -- c } a 1+ to a r f. ;
\ => : g ( n -- ) begin { n } n 1- dup 0= until ;
\ => : h dup if exit then {: x :} x ;

\ == ours: see shows try, quotations and assertions
: f try 1 iferror 2 then endtry ; see f
: g [: 1 ;] assert( 2 ) ; see g
\ => : f try 1 iferror 2 then endtry ;
\ => : g [: 1 ;] assert( 2 ) ;

\ == curly quotes and dashes in text that a program parses
: say [char] | parse type ;  say “it’s” – so|  char – .
\ => “it’s” – so8211

\ == order
order cr  vocabulary v  also v definitions  wordlist >order  order cr  only forth order
\ => Forth Forth Root     Forth
\ => ??? v Forth Forth Root     v
\ => Forth Root     v

\ == words
vocabulary v  also v definitions  : a ;  : bb ;  ." in v:" words
\ => in v:
\ => bb a

\ == the return stack beside locals, on every path
: f { n } n >r n 0= if r> . exit then  9 0 do r@ n = if 2rdrop r> . exit then loop rdrop ;
: g { n } n 0 begin 2dup > while dup >r 1+ repeat drop begin ?dup while r> . 1- repeat ;
: h { n } n if 5 >r then n if r> . then ;
0 f 2 f 99 f  3 g  0 h 1 h
\ => 0 2 2 1 0 5

\ == the return stack beside locals, changed by a called word or by an earlier round
: push r> swap >r >r ;  : pop r> r> swap >r ;
: f { n } n push r> .  n 1+ >r pop . ;
: g { n } rp@ 1 >r 2 >r rp! n . ;
: h { n } false begin if r> . then  n >r  n 1- to n  true n 0= until drop r> . ;
3 f  5 g  2 h
\ => 3 4 5 2 1

\ == prompt
prompt
\ =>  ok

\ == a missing file
s" no-such.fs" ' included catch . 2drop
\ => -514

\ == warnings are on, and go to standard error
: t ; : t ;  warnings on : t ;  1 .
\ => 1

\ == a program's own kind of literal
:noname over c@ [char] ! = if 1 /string ['] type else defers interpreter-notfound1 then ;
is interpreter-notfound1
:noname over c@ [char] ! = if nip ['] . else defers compiler-notfound1 then ;
is compiler-notfound1
!hi 2e f.  : f !abc 1 ; f .
\ => hi2. 4 1

\ == paths, escapes and the newest header
s" a/b/c.fs" 2dup basename type space dirname type  s" d" dirname . drop
: say \"-parse type ;  say x\ny"  last @ name>string type
\ => c.fs a/b/0 x
\ => ysay

\ == copying from the stack
$6261 sp@ pad 2 cmove pad 2 type  sp@ 2 nextname drop  7 constant  ab .
$6463 sp@ pad 2 cmove> pad 2 type drop
\ => ab7 cd

\ == a double may have a point after each digit
2.000.00 d. dpl ?  -1.2. d. dpl ?  $1.f.f d.  s" 1..2" s>number? . 2drop  s" 1.2.x" s>number? . 2drop
\ => 200000 2 -12 0 511 0 0

\ == bits of a byte
5 pad c!  6 pad cset pad c@ .  10 pad creset pad c@ .  3 pad ctoggle pad c@ .
\ => 7 5 6

\ == the first actions of emit and type
:noname toupper (emit) ; is emit  'a' emit  ' (emit) is emit  'b' emit  s" cd" (type)
\ => Abcd
