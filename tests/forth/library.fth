\ Programs that use the library files, each between its name and what it prints. Gforth 0.7.3 prints
\ the same with its own files, unless the name starts with "ours".

\ == regexp.fs
require regexp.fs
charclass vowel  s" aeiou" bounds [?do] [i] c@ +char [loop]
: pair? (( // \( {++ \d ++} \) ` - \( \( .? \) {** vowel -c? ++} \) )) ;
s" at 120-xyzeb" pair? . \1 type space \2 type \3 type space  s" 120-xe" pair? .
: pet? (( {{ =" cat" || =" dog" || ` x }} {** \s **} \$ )) ;
s" dog  " pet? . s" x" pet? . s" cats" pet? . s" " pet? .
: back? (( {** .? **} ` b {* -\d *} \$ )) ;  s" ab1bcd" back? . s" ab1" back? .
\ => -1 120 xyzx 0 -1 -1 0 0 -1 0

\ == tasker.fs
require tasker.fs
variable total  1000 newtask constant adder  1000 newtask constant sleeper
: add 2 adder pass  total +! pause total +! ;
: nap sleeper activate  100 total +! stop  200 total +! ;
1 10 add nap  total @  pause total @  pause total @  sleeper wake pause total @  . . . .
\ => 311 111 110 0

\ == random.fs
require random.fs  rnd . rnd .  12345678901234 seed !  100 random . 100 random .
\ => 1 272958470 68 46

\ == string.fs
require string.fs  variable s  s" hello" s $!  s" , world" s $+!  s 1 3 $del  s" EE" s 1 $ins
s $@ type s $@len .  s ', :noname ." <" type ." >" ; $iter  s $off
\ => hEEo, world11 <hEEo>< world>

\ == mini-oof.fs
require mini-oof.fs
object class cell var n method show end-class base-class  :noname n ? ; base-class defines show
base-class class end-class child  :noname ." child " [ base-class :: show ] ; child defines show
child new 7 over n ! show
\ => child 7

\ == objects.fs
require objects.fs
interface selector area end-interface shape
object class shape implementation inst-value side
   m: [to-inst] side ;m overrides construct  m: side side * ;m overrides area end-class square
square class cell% inst-var faces
   m: this [parent] construct 6 faces ! ;m overrides construct
   m: this [parent] area faces @ * ;m overrides area end-class cube
3 square heap-new area .  2 cube dict-new dup area . bind square area .  [defined] side .
\ => 9 24 4 0

\ == complex.fs
require complex.fs  4 set-precision
1e 2e 3e -4e z* z.  1e 2e 3e 4e z/ z.  3e 4e zsqrt z.  1e 1e zsin z.  1e 1e zln zexp z.
\ => 11. +2. i 0.44 +0.08 i 2. +1. i 1.298 +0.635 i 1. +1. i

\ == ansi.fs
require ansi.fs  <a red >fg blue >bg bold a> attr ! attr @ dup fg> . bg> .
\ => 1 4

\ == ttester.fs reports and goes on
require test/ttester.fs
T{ 1 2e -> 1 2e XR}T set-near T{ 1e -> 1.0000000000001e }T
T{ 1 -> 2 }T
T{ 1 -> }T
\ => INCORRECT RESULT: T{ 1 -> 2 }T
\ => WRONG NUMBER OF RESULTS: T{ 1 -> }T

\ == ours: a library file whose words are built in
require struct.fs require compat/defer.fs  1 .
\ => 1

\ == string.fs splits at each delimiter, and leaves the stack to the action
require string.fs  variable s  : part ." <" type ." >" 1+ ;
s" ,a,,bc," s $!  0 s ', ' part $iter .  s" " s $!  0 s ', ' part $iter .  s $off s ?
\ => <><a><><bc>4 0 0

\ == ansi.fs numbers its colours and styles
require ansi.fs  black . red . green . yellow . blue . brown . cyan . white .
bold . underline . blink . invers .  white >bg . white >fg .  $7654 dup bg> . fg> .
\ => 0 1 2 3 4 5 6 7 1 2 4 8 112 1792 5 6

\ == ttester.fs compares floats exactly, or not
require test/ttester.fs  : near 1.0000000000001e ;
exact? .  set-near exact? .  1e near fconf= .  1e 2e fconf= .  set-exact  1e near fconf= .
T{ 1e -> near }T
\ => -1 0 -1 0 0 INCORRECT FP RESULT: T{ 1e -> near }T

\ == objects.fs restores this after a throw
require objects.fs
object class cell% inst-var n  inst-value v
   m: 1 throw ;m method fail
   m: 5 n !  6 [to-inst] v  ['] fail catch . drop  n ? v . ;m method try-other end-class c
c heap-new c dict-new try-other
\ => 1 5 6

\ == oof.fs binds late, except with super and ::
require oof.fs
object class shape  cell var side  method area  method show  early unit
how:  : init side ! ;  : area side @ dup * ;  : unit ." cm " ;  : show area . unit ;  class;
shape class cube  how:  : area super area 6 * ;  class;
cube class tower  cell var floors
how:  : init floors ! super init ;  : area shape :: area . super area floors @ * ;  class;
3 shape : s  2 cube : c  1 4 tower : t
s show c show t show  : both c area s side @ + . ; both  t floors ?
shape self @ t class? .  tower self @ c class? .
\ => 9 cm 24 cm 1 24 cm 27 4 -1 0

\ == oof.fs links objects by pointers
require oof.fs
object class node  cell var n  ptr next  method sum
how:  : init n ! ;  : sum n @ ;  : dispose ." gone " super dispose ;  class;
node class inner  how:  : init super init bind next ;  : sum super sum next sum + ;  class;
node ptr head  1 node new 20 inner new 300 inner new bind head
head sum .  head next next n ?  : second head next n @ ;  second .
5 node new head link next head bound  head sum .  head next dispose
object class box  node ptr item  ' item >body inner asptr as-inner  class;
box : b  head self b bind item  b as-inner n ?
\ => 321 1 20 305 gone 300

\ == oof.fs has arrays, statics and scopes
require oof.fs
object class item  cell var n  static made  method show
how:  0 made !  : init n ! 1 made +! ;  : show n ? ;  class;
7 8 9 3 item [] row  : all 3 0 do i row show loop ;  all  item made ?
item class part  class;  1 part : p  part made ?  item made ?
: second >o 1 o[] item show o> ;  4 5 2 item new[] second
: twice item with show 2 row with show endwith n @ . endwith ;  p self twice
item ' show p send  : show, item postpone show ; immediate  : f p with show, endwith ; f
\ => 7 8 9 3 4 3 5 1 9 1 1 1

\ == ours: oof.fs has deferred members, and catch restores the object
require oof.fs
object class button  defer action  method press  method guard
how:  : init is action ;  : press action ;  : guard catch . press ;  class;
:noname 1 throw ; button : bad  :noname ." ok " ; button : good  : risk bad press ;
' risk good guard  :noname ." mended " ; bad is action  risk
button definitions  : press ." click " action ;  class;  good press
button self good class? .
\ => 1 ok mended click ok -1
