\ Classes with the interface of Anton Ertl's objects.fs.
\
\ An object starts with its class. Selectors are numbered throughout the program, and each class has
\ a table with an xt for each number, so any class may answer any selector.

0 value this ( -- object ) \ The object that the running method was sent to.

wordlist constant objects-words  objects-words >order  get-current objects-words set-current

begin-structure /class
   2field: >methods    \ the table, on the heap
   2field: >shape      \ the alignment and size of an object
   field: >parent
   field: >words       \ the word list of its fields and protected words
end-structure

variable selectors     \ the size of a table that has them all
variable public-words  \ the current word list from before protected, or 0

: in-this ( field -- addr ) @ this + ; \ The address of a field of this.
: .object ( object -- ) \ Write its address and that of its class.
   { object }  ." object:" object .  ." class:" object ? ;
: no-method ( -- ) true abort" the class has no method for this selector" ;
: method-of ( offset class -- xt ) >methods 2@ 2 pick > if + @ else 2drop ['] no-method then ;
: offset-of ( selector -- offset ) >body @ ;
: named ( class "selector" -- xt ) ' offset-of swap method-of ;
: named, ( class "selector" -- ) named compile, ;
: complete ( class -- ) \ Make its table long enough for every selector.
   { class }  class >methods 2@ { size }  selectors @ resize throw { table }
   selectors @ size ?do ['] no-method table i + ! cell +loop
   table selectors @ class >methods 2! ;

set-current

variable current-interface ( -- addr ) \ Holds the class or interface being defined.
: to-this ( object -- ) to this ; \ Change this.
: catch ( i*x xt -- j*x n ) \ Like catch, and it restores this.
   this { outer }  catch  outer to-this ;

: class-inst-size ( class -- addr ) >shape ; \ Holds the alignment and size of its objects.
: class>order ( class -- ) \ Add the word lists of a class and its ancestors to the search order.
   ?dup if dup >parent @ recurse >words @ >order then ;
: class-previous ( class -- ) begin ?dup while previous >parent @ repeat ; \ Take them off again.
: protected ( -- ) \ Make the next words visible only in this class and its descendants.
   public-words @ 0= if get-current public-words ! then  current-interface @ >words @ set-current ;
: public ( -- ) public-words @ ?dup if set-current then  public-words off ; \ Undo protected.
: methods ( class -- ) \ Go on defining a class's methods.
   { class }  class class>order  class current-interface ! ;
: end-methods ( -- ) public  current-interface @ class-previous ; \ Stop doing so.

: interface ( -- ) \ Start a set of selectors.
   /class allocate throw dup /class erase  wordlist over >words !  current-interface ! ;
: end-interface ( "name" -- ) current-interface @ constant ; \ End it, and name it.
: end-interface-noname ( -- interface ) current-interface @ ; \ End it without a name.
: class ( parent -- align size ) \ Start a class.
   { parent }  interface current-interface @ { new }
   parent new >parent !  parent >methods 2@ save-mem new >methods 2!
   new methods  parent >shape 2@ ;
: end-class-noname ( align size -- class ) \ End a class.
   end-methods current-interface @ dup >r >shape 2! r> ;
: end-class ( align size "name" -- ) end-class-noname constant ; \ End a class, and name it.

: class-override! ( xt selector class -- ) \ Say what a selector does in a class.
   dup complete >methods 2@ drop swap offset-of + ! ;
: overrides ( xt "selector" -- ) ' current-interface @ class-override! ; \ Say so for this class.
: method ( xt "name" -- ) \ Make a selector, and say what it does in this class.
   create selectors @ ,  cell selectors +!  latestxt current-interface @ class-override!
   does> @ over @ method-of execute ;
: selector ( "name" -- ) ['] no-method method ; \ Make a selector.
: implementation ( interface -- ) \ Let this class take the methods that an interface has.
   current-interface @ dup complete >methods 2@ drop { table }
   >methods 2@ 0 ?do
      dup i + @ dup ['] no-method <> if table i + ! else drop then
   cell +loop drop ;

: <bind> ( class selector -- xt ) offset-of swap method-of ; \ What a selector does in a class.
: bind' ( "class" "selector" -- xt ) ' execute named ; \ The same, by both names.
: current' ( "selector" -- xt ) current-interface @ named ; \ What a selector does in this class.
: bind ( i*x "class" "selector" -- j*x ) bind' execute ; \ Run what it does in a class.
: [bind] ( "class" "selector" -- ) ' execute named, ; immediate \ Compile that.
: [current] ( "selector" -- ) current-interface @ named, ; immediate \ The same for this class.
: [parent] ( "selector" -- ) current-interface @ >parent @ named, ; immediate \ For its parent.

: enter-method ( -- ) ]] this >r to-this [[ ; \ Compile the taking of an object as this.
: m: ( -- xt ) :noname enter-method ; \ Start a method, which takes its object as this.
: :m ( "name" -- ) : enter-method ; \ Start such a method, with a name.
: exitm ( -- ) ]] r> to-this exit [[ ; immediate \ Leave such a method.
: ;m ( -- ) ]] r> to-this ; [[ ; immediate \ End it.

\ A type such as cell%, and the shape of a class so far, are each an alignment and a size.
: inst-field ( shape1 type "name" -- shape2 ) \ Add a private field.
   get-current >r  current-interface @ >words @ set-current
   { align size }  align naligned  create dup ,  size + swap align max swap  r> set-current ;
: inst-var ( shape1 type "name" -- shape2 ) \ Add a field of this.
   inst-field does> in-this ;
: inst-value ( shape1 "name" -- shape2 ) \ Add a value of this.
   cell% inst-field does> in-this @ ;
: <to-inst> ( x xt -- ) >body in-this ! ; \ Change an inst-value.
: [to-inst] ( x "name" -- ) ' ]] literal <to-inst> [[ ; immediate \ Change an inst-value.

interface  cell% current-interface @ >shape 2!
   ' drop method construct ( i*x object -- ) \ Set up a new object.
   ' .object method print ( object -- ) \ Show an object.
end-interface object ( -- class ) \ The class that all others descend from.

: init-object ( i*x class object -- ) \ Make an object in that memory.
   2dup swap >shape 2@ nip erase  tuck ! construct ;
: xt-new ( i*x class xt -- object ) \ Make an object in the memory that xt gives for a type.
   { class xt }  class >shape 2@ xt execute { new }  class new init-object  new ;
: heap-new ( i*x class -- object ) ['] %alloc xt-new ; \ Make an object on the heap.
: dict-new ( i*x class -- object ) ['] %allot xt-new ; \ Make an object in the dictionary.

previous
