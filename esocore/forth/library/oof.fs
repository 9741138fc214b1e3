\ Classes with the interface of Bernd Paysan's oof.fs.
\
\     object class counter  cell var n  method tick  how:  : tick 1 n +! ;  class;
\     counter : clicks   clicks tick   clicks n ?
\
\ The name of a class, an object or a pointer reads the next word as a selector, and runs it with
\ that object as the current one. An object starts with its class, and so does a class. The word
\ list of a class runs on into its parent's. The search order tells which class is in scope, and the
\ current word list which is being defined, so little is left to go wrong after an error.

get-current  system +order  wordlist dup >order dup set-current  constant inner  constant outside

wordlist constant declarations    \ in the order between class and class;
wordlist constant inside-with     \ in the order between with and endwith
wordlist constant makers          \ the selectors that only a receiver finds
wordlist constant bodies          \ the code of methods, named for the sake of error messages

begin-structure /class
   cell +                   \ the class itself
   3 cells +field >words    \ a word list, which has the name of the class
   field: >parent
   field: >size             \ of an object
   2field: >slots           \ on the heap: a cell for each method and each static
   field: >declared         \ true after how:
end-structure

begin-structure /member     \ the data of a word that a class declares, or of a named object
   field: >kind
   field: >owner            \ the class that declares it, or 0
   field: >offset           \ in the object or the slots; with no owner, an address
   field: >header
   field: >target           \ the class that a pointer needs, or an early method's xt
end-structure
create a-field   create a-method   create an-early   create a-static   create a-defer
create a-pointer

0 value active       \ the current object
0 value addressed    \ the class of the receiver whose selector is being read
0 value outer-list   \ the current word list from before class
0 value unfinished   \ the method whose code is being compiled

\ Errors

: class-name ( class -- c-addr u ) >words 2 th @ name>string ; \ The name of a class.
: member-name ( member -- c-addr u ) >header @ name>string ; \ The name of a member.
: oof-error ( name u text u -- ) s+ true -rot ?abort ; \ Abort with both strings.
: class-error ( name u text u class -- ) \ The same, and then the name of a class.
   >r s+ r> class-name oof-error ;

: in-memory? ( x -- flag ) \ True of an address that can be read.
   memory-low @ memory-high @ within ;
: class-of ( x -- class | 0 ) \ 0 if it is no object.
   dup in-memory? if @ dup in-memory? if dup @ over = and exit then then drop 0 ;
: inherits? ( class ancestor -- flag ) \ True if it is that class, or descends from it.
   >r begin dup r@ <> over and while >parent @ repeat r> = ;
: is-a? ( x class -- flag ) \ True of an object of that class or a subclass.
   swap class-of swap inherits? ;
: ?instance ( x class -- x ) \ Insist that x is such an object.
   2dup is-a? if drop exit then
   >r class-of ?dup if s" an object of class " rot class-name s+ else s" a number" then
   s"  is given where the class must be " r> class-error ;
: ?receiver ( member -- ) \ Insist that the current object has this member.
   { member }  active member >owner @ is-a? ?exit
   member member-name  active class-of ?dup if s"  is not in class " rot class-error then
   s"  has no object to act on; is a pointer not bound, or its object disposed of?" oof-error ;

\ Members

: slot ( member class -- addr ) \ Where a class keeps a method or a static.
   >slots 2@ drop swap >offset @ + ;
: place ( member -- addr ) \ Where a field, a pointer or a deferred word keeps its contents.
   { member }  member >offset @  member >owner @ 0= ?exit  member ?receiver
   active dup @ = if member member-name s"  needs an object, not the class " active class-error then
   active + ;
: perform-member ( i*x member xt | 0 -- j*x ) \ Run a member's code, which must exist.
   ?dup if nip execute exit then
   { member }  member member-name  member >kind @ a-defer =
   if s"  is not set in this object of class " else s"  has no code in class " then
   active class-of ?dup 0= if member >owner @ then class-error ;
: is-kind? ( nt kind -- flag ) \ True of a member of that kind.
   swap name>interpret >body >kind @ = ;
: >member ( nt -- member ) name>interpret >body ; \ The data of a member.
: pointed ( member -- object ) place @ ; \ The object that a pointer holds.
: pointer-link ( member -- class addr ) \ The class that it needs, and its cell.
   dup >target @ swap place ;
: store-pointer ( object | 0 class addr -- ) \ Check an object, and store it.
   >r over if ?instance else drop then r> ! ;
: bind-pointer ( object | 0 member -- ) pointer-link store-pointer ; \ Set a pointer.
: set-defer ( xt member -- ) place ! ; \ Set a deferred member.

\ Scopes

: list>class ( wid -- class | 0 ) cell- dup @ over = and ; \ The class that owns a word list.
: defining ( -- class | 0 ) get-current list>class ; \ The class that is being defined.
: scope-class ( -- class ) \ The receiver's class, or else the first in the search order.
   addressed { class }  get-order 0 ?do list>class  class if drop else to class then loop  class ;
: scope-list? ( wid x -- flag ) \ True of a list that class or with adds to the order.
   drop { wid }  wid list>class 0<>  wid declarations = or  wid inside-with = or ;
: reset-scope ( -- ) \ Leave in scope only the class that is being defined.
   0 to addressed  ['] scope-list? 0 order-without
   defining if get-current >order  declarations >order then ;
: close-class ( -- ) \ End the class that is being defined, if any.
   defining if defining >declared on  outer-list set-current  0 to active then  reset-scope ;
: open-class ( class -- ) \ Go on defining a class.
   close-class  get-current to outer-list  >words set-current  reset-scope ;

: find-member ( c-addr u class -- nt | 0 ) \ Look in a class, if there is one.
   dup if >words find-in else nip nip then ;
: next-word ( "name" -- nt ) \ A member of the class in scope, or any other word.
   name 2dup scope-class find-member ?dup if nip nip else known then ;
: next-pointer ( "name" -- member ) \ The pointer that the next word names.
   next-word dup a-pointer is-kind? 0= if name>string s"  is no object pointer" oof-error then
   >member ;
: next-selector ( class "name" -- nt ) \ The next word, which must be a selector of that class.
   name { class text u }  text u class find-member ?dup ?exit  text u makers find-in ?dup ?exit
   text u s"  is not in class " class class-error ;

\ Sending. Each of these words acts at once when interpreting, and otherwise compiles its action.

: give ( x -- x | ) state @ if postpone literal then ; \ Leave x.
: act ( i*x xt -- j*x ) state @ if compile, else execute then ; \ Run xt.
: apply ( i*x x xt -- j*x ) >r give r> act ; \ Run xt on x.
: activate ( object -- ) to active ; \ Make an object current.
: enter, ( -- ) ]] active >r activate [[ ; \ Compile that, and the saving of the one before.
: leave, ( -- ) ]] r> activate [[ ; \ Compile the way back to the one before.
: run-selector ( i*x class nt -- j*x ) \ Run a selector in the scope of a class.
   swap to addressed  state @ if name>compile else name>interpret then execute  0 to addressed ;

: with? ( nt -- flag ) name>string s" with" same-name? ; \ True of the selector with.
: open-with ( class -- ) \ Bring a class into scope.
   state @ 0= abort" with can be used only in a definition"
   0 to addressed  >words >order  inside-with >order ;
: follow ( class1 nt1 "selectors" -- class2 nt2 ) \ Go through pointers, to the last selector.
   begin dup a-pointer is-kind? while
      nip >member dup >r ['] pointed apply  ['] activate act  r> >target @ dup next-selector
   repeat ;
: send-selector ( i*x [object] class nt -- j*x ) \ When compiling, the object comes at run time.
   active >r  2>r state @ if enter, else activate then 2r>  follow
   dup with? if drop open-with rdrop exit then
   state @ if run-selector leave, rdrop else run-selector r> activate then ;
: receive ( i*x [object] class "selector" -- j*x ) \ Send the next word to an object.
   dup next-selector send-selector ;

: stand-for ( class -- object ) \ A class in a definition means the current object, if that fits.
   active over is-a? if drop active then ;
: class-receives ( i*x class "selector" -- j*x ) \ Send the next word to a class.
   { class }  class next-selector { nt }
   nt with? if class nt run-selector exit then
   state @ if class ['] stand-for apply else class then  class nt send-selector ;
: bind-early ( i*x class "selector" -- j*x ) \ Take a method from that class, not the object's.
   dup next-selector { class nt }
   nt a-method is-kind? 0= if class nt run-selector exit then
   nt >member dup class slot @ { member xt }  member give xt give ['] perform-member act ;

\ Declaring

: member, ( kind owner offset target "name" -- ) \ Make a member.
   create { kind owner offset target }  kind , owner , offset , latest , target , ;
: declaring ( -- class ) \ The class that a new member joins.
   defining dup if dup >declared @ else true then abort" declare that between class and how:" ;
: add-bytes ( u -- class offset ) \ Add room to its objects.
   declaring { u class }  class class >size @  u class >size +! ;
: add-cell ( -- class offset ) \ Add an aligned cell to them.
   declaring >size dup @ aligned swap !  cell add-bytes ;
: add-slot ( -- class offset ) \ Add a slot to the class.
   declaring { class }  class >slots 2@ { slots u }
   slots u cell+ resize throw  0 over u + !  u cell+ class >slots 2!  class u ;
: pointer ( owner offset class "name" -- ) \ Make a word that sends to the object held there.
   2>r a-pointer swap 2r> member, immediate
   does> dup >r ['] pointed apply r> >target @ receive ;
: named-pointer ( object | 0 class "name" -- ) \ Make one with its own cell.
   >r align here swap , 0 swap r> pointer ;
: new-pointer ( class "name" -- ) \ Make a pointer: a member, if a class is being defined.
   defining if >r add-cell r> pointer else 0 swap named-pointer then ;
: same-pointer ( member class "name" -- ) \ Make a pointer that shares the cell of another.
   over >kind @ a-pointer <> abort" asptr needs a pointer, as in  ' name >body"
   >r dup >owner @ swap >offset @ r> pointer ;
: new-class ( "name" -- class ) \ Make a class with no parent and no members.
   close-class  create immediate  here { class }  class ,  latest wordlist 2 th !
   0 ,  cell ,  0 , 0 ,  false ,  class
   does> class-receives ;
: subclass ( parent "name" -- ) \ Start a class.
   new-class { parent class }  parent class >parent !  parent >words @ class >words !
   parent >size @ class >size !  parent >slots 2@ save-mem class >slots 2!  class open-class ;
: install ( xt member -- ) \ Give a selector its code, in the class being defined.
   dup >kind @ a-method = if defining slot else >target then ! ;

declarations set-current

: var ( u "name" -- ) a-field swap add-bytes 0 member, does> place ; \ Add a field of u bytes.
: ptr ( "name" -- ) defining new-pointer ; \ Add a pointer to an object of this class.
: asptr ( addr "name" -- ) defining same-pointer ; \ See a pointer as one to this class.
: defer ( "name" -- ) \ Add a word whose action is set for each object, by is.
   a-defer add-cell 0 member, does> dup place @ perform-member ;
: static ( "name" -- ) \ Add a variable of the class. A subclass starts with a copy.
   a-static add-slot 0 member, does> dup ?receiver active @ slot ;
: method ( "name" -- ) \ Add a selector, whose code depends on the class of the object.
   a-method add-slot 0 member, does> dup ?receiver dup active @ slot @ perform-member ;
: early ( "name" -- ) \ Add a selector that has the same code in all subclasses.
   an-early declaring 0 0 member, does> dup >target @ perform-member ;
: how: ( -- ) defining >declared on  defining activate ; \ End the declarations; methods follow.
: class; ( -- ) close-class ; \ End a class.
: : ( "selector" -- ) \ Start the code of a method.
   reset-scope  name 2dup defining find-member { text u nt }
   nt if nt a-method is-kind? nt an-early is-kind? or else false then
   0= if text u s"  is not a method of the unfinished class " defining class-error then
   defining >declared @ 0= abort" put how: before the code of the methods"
   nt >member to unfinished  text u nextname : ;
: ; ( -- ) \ End a definition.
   pending @ latest = unfinished and  0 to unfinished  ?dup 0= if postpone ; exit then
   get-current 2>r  bodies set-current  postpone ;  2r> set-current  latestxt swap install ;
   immediate compile-only

inside-with set-current

: endwith ( -- ) \ Go back to the object and the scope from before with.
   leave, previous previous ; immediate compile-only
: : ( "name" -- ) \ Start a definition. Only an error leaves a with open, so first close that.
   reset-scope  s" :" known name>interpret execute ;

inner set-current

\ The root class

new-class object  dup constant root-class
dup open-class
   method init ( i*x -- ) \ Set up a new object.
   method dispose ( -- ) \ Give back the memory of an object that new made.
close-class  >words >order  ' init constant init-xt  previous

: stride ( class -- u ) >size @ aligned ; \ The distance between objects in a row.
: set-up ( i*x addr n class -- addr ) \ Make n objects there, the last one first.
   active { objects n class outer }  objects n class stride * erase
   n 0 ?do objects n 1- i - class stride * + activate  class active !  init-xt execute loop
   outer activate  objects ;
: room ( n class -- u ) \ The size of n objects.
   over 0< abort" an array cannot have a negative size"  stride * ;
: new-objects ( i*x n class -- object ) \ Make n objects on the heap.
   2dup room allocate throw -rot set-up ;
: allot-objects ( i*x n class -- object ) \ Make n objects in the dictionary.
   align 2dup room reserve -rot set-up ;
: new-object ( i*x class -- object ) 1 swap new-objects ; \ Make one on the heap.
: named-object ( i*x class "name" -- ) \ Make one in the dictionary, with a name.
   >r 1 r@ allot-objects r> named-pointer ;
: element ( index array -- object ) \ An array is  count | first object | class
   { index array }  index array @ u>= abort" that index is outside the array of objects"
   array cell+ @  index array 2 th @ stride * + ;
: named-array ( i*x n class "name" -- ) \ Make n objects, and a word that sends to one of them.
   2dup 2>r allot-objects  create immediate  2r> -rot , , ,
   does> dup >r ['] element apply r> 2 th @ receive ;
: free-object ( -- ) \ Free the current object, if it is on the heap.
   active dp0 here within ?exit  active off  active free throw ;
: (bind) ( object "pointer" -- ) \ Set the pointer of that name.
   next-pointer ['] bind-pointer apply ; immediate
: for-class ( xt "name" -- ) \ Make a selector that runs xt on the class in scope.
   create , immediate does> @ scope-class swap apply ;

makers set-current

' subclass for-class class ( "name" -- ) \ Start a subclass.
' open-class for-class definitions ( -- ) \ Go on with the code of a class's methods, until class;
' named-object for-class : ( i*x "name" -- ) \ Make an object with a name, and run its init.
' named-array for-class [] ( i*x n "name" -- ) \ Make n objects; the name takes an index.
' new-pointer for-class ptr ( "name" -- ) \ Make a pointer to objects of this class.
' same-pointer for-class asptr ( addr "name" -- ) \ See a pointer as one to this class.

root-class >words set-current

' new-object for-class new ( i*x -- object ) \ Make an object on the heap, and run its init.
' new-objects for-class new[] ( i*x n -- object ) \ Make n of them in a row, and give the first.
: self ( -- object ) active ; \ The current object.
: class? ( class -- flag ) active class-of swap inherits? ; \ True of its class and the ancestors.
: :: ( "selector" -- ) scope-class bind-early ; immediate \ Run the method of the class in scope.
: super ( "selector" -- ) \ Run the method of the parent class.
   scope-class >parent @ dup 0= abort" object has no parent class"  bind-early ; immediate
' (bind) alias bind ( object "pointer" -- ) immediate \ Make a pointer point to an object.
: link ( "pointer" -- class addr ) next-pointer ['] pointer-link apply ; immediate \ For bound.
: bound ( object class addr -- ) store-pointer ; \ Set the pointer that link gave.
: is ( xt "name" -- ) \ Set the action of a deferred word, in this object if it is a member.
   >in @ next-word dup a-defer is-kind?
   if nip >member ['] set-defer apply else drop >in ! postpone is then ; immediate
: ' ( "selector" -- xt ) next-word name>interpret give ; immediate \ The token of a selector.
: send ( i*x xt -- j*x ) execute ; \ Run the selector that has this token.
: postpone ( "selector" -- ) \ Compile the compiling of a selector.
   next-word name>compile postpone 2literal postpone execute ; immediate compile-only
: with ( object -- ) \ Make an object current and its selectors visible, until endwith.
   scope-class dup open-with  ['] ?instance apply  enter, ; immediate

root-class open-class  how:
   : init ( -- ) ;
   : dispose ( -- ) free-object ;
class;

outside set-current

' object alias object ( "selector" -- ) immediate \ The class that all others descend from.
' (bind) alias bind ( object "pointer" -- ) immediate \ Make a pointer point to an object.
: ^ ( -- object ) active ; \ The current object.
: >o ( object -- ) ( R: -- outer ) \ Make an object current, until o>.
   state @ if enter, else active >aside activate then ; immediate
: o> ( -- ) ( R: outer -- ) \ Go back to the object before >o.
   state @ if leave, else aside> activate then ; immediate
: o[] ( n -- ) active @ stride * active + activate ; \ Move on by n objects, in what new[] made.
: catch ( i*x xt -- j*x n ) active >r catch r> activate ; \ Like catch, and it restores the object.

previous  system -order
