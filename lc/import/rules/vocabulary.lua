-- The words from which `import` guesses. A header does not say who owns a pointer or how long an
-- array is, but its names usually do. No word here belongs to one library.
--
-- The other files of this folder apply them: `objects` to structs, `sizes` and `parameters` to what
-- a function takes, `making` and `results` to what it gives, and `freeing` and `hazards` to what it
-- may do besides. Where two readings are likely they take the one that cannot corrupt memory, or
-- leave the function out.

---@param text string
---@return table<string, integer> ranks each word's position in the text
local function set(text)
  local ranks, count = {}, 0
  for word in text:gmatch("%S+") do
    count = count + 1
    ranks[word] = count
  end
  return ranks
end

local vocabulary = {}

-- The end of an object, in a function's name.

---What a destructor's name ends in, best first.
vocabulary.DESTROYS = set([[free destroy unref finalize close cleanup abort delete finish
  decref dispose deinit release done]])
---After a destructor's name, these make a variant of it, as in `close_v2(x, flags)`.
vocabulary.VARIANT = set("v ex ext full with async sync now force later")
---What undoes each way of counting a reference, where the library has it.
vocabulary.UNDOES = { ref = "unref", reference = "unref", incref = "decref", retain = "release" }
---A function with one of these frees something, even if it is not the destructor.
vocabulary.SURELY_FREES =
  set("free destroy unref finalize decref dispose dealloc deallocate realloc unload")
---One with these may free a handle for which no destructor was found, or that is not its first.
vocabulary.MAY_FREE = set([[close cleanup abort delete finish deinit release del drop put done end
  fini clear term terminate kill quit exit shutdown disconnect discard detach join unload
  remove uninit recycle]])
---Even beside a destructor, a function of the handle alone that ends so may be another.
vocabulary.MAY_END =
  set("discard drop done unload kill term terminate fini join detach cleanup deinit recycle")
---It drops a part of an object.
vocabulary.PRUNES = set("delete del remove erase clear")
---An object of this name has its elements as parts, and frees them when it drops them.
vocabulary.CONTAINER = set("list array vector vec map table dict queue stack pool arena cache")
---What is made from an object of this name is in that object's memory.
vocabulary.ALLOCATOR = set("pool arena")
---It returns its argument, which may have moved or become a part of another.
vocabulary.RESHAPES = set([[resize grow shrink reserve extend concat cat cons append prepend push
  insert reverse sort]])
---What undoes `init`, and leaves a struct that cannot be used again.
vocabulary.UNDOES_INIT = set("fini deinit uninit release cleanup clear")
---In a destructor's name, these only stand for the object.
vocabulary.ANY_OBJECT = set("instance object obj handle")
---With one of these, the words above are only part of a question, as in `get_free_space`.
vocabulary.ASKS = set("get is has can count num")
vocabulary.RETAINS = set("ref retain reference incref")

-- Who owns a handle that a function gives.

vocabulary.MAKES = set([[new create open dup duplicate copy clone alloc allocate make init begin
  load parse read compile prepare build connect convert]])
---Given a handle of the kind that it returns, a function without one of these may return that one.
vocabulary.MAKES_ANOTHER = set("new create dup duplicate copy clone")
vocabulary.COPIES = set("dup duplicate copy clone")
vocabulary.ALLOCATES = set("alloc allocate")
---These outweigh the words that make: the handle is another object's, or the library's.
vocabulary.LENDS = set([[get next prev previous first last find lookup peek current default cached
  shared global singleton child owner add append prepend insert]])
---Beside a verb that surely makes, these only say how: `open_append`, `new_default`.
vocabulary.MANNER = set("default append")
vocabulary.SURELY_MAKES = set("new create open")
---What is made from one of these is new, as in `x_from_file` and `x_loadfd`.
vocabulary.SOURCE = set("file path fd fp stream")
---A verb that makes may run together with one of these, as in `loads` and `connectdb`.
vocabulary.FUSED_OBJECT = set("s b f fd db file handle")
---The handle is good only until a later call, which Lua would not notice.
vocabulary.LENDS_BRIEFLY = set("lock map acquire")

-- What a function does with its arguments.

---It goes on using the argument after the call.
vocabulary.HOLDS =
  set([[set setup open init initialize ref mem memory static wrap attach bind assign
  register renew use link nocopy continue input]])
---It goes on using data, though it is done with any object.
vocabulary.HOLDS_DATA = set("async submit later deferred zerocopy borrow borrowed")
---It may free a buffer, or use it as its own.
vocabulary.TAKES_BUFFER = set("take adopt steal give donate map unmap")
---It goes on using another object, though it would copy data.
vocabulary.HOLDS_OBJECTS = set("exec start reset")
---It makes a struct point into another object.
vocabulary.VIEWS = set("view slice alias")
---It goes on using data of this name, whatever the function is called.
vocabulary.HELD_DATA = set("dict dictionary secret")
---The struct that it fills in may point into the data that it was given.
vocabulary.PARSES = set("parse unpack scan")
---With `set`, it keeps a struct for the whole process.
vocabulary.PROCESS_WIDE = set("default global")
---It goes on using a file.
vocabulary.HOLDS_FILES = set("begin start log redirect trace")
---It is done with a file when it returns. One that changes an object otherwise may not be.
vocabulary.TRANSFERS = set("read write load save dump print parse scan import export display")
---It keeps the address of a struct in a list of its own.
vocabulary.ENLISTS = set("register install")
---It holds even a string, which others copy.
vocabulary.HOLDS_STRINGS = set("ref static wrap nocopy")
---A handle of this name goes on reading the string that it was made from.
vocabulary.READS_LATER = set("match iter iterator scanner lexer tokenizer")
---It frees or adopts an object other than its first.
vocabulary.ADOPTS = set([[add replace remove merge unmap insert append prepend push enqueue submit
  take steal adopt give donate transfer unlink move swap store consume post queue emplace
  return]])
---It may free a handle once that has been delivered.
vocabulary.SENDS = set("send broadcast")
---It takes over a reference, where others take one of their own.
vocabulary.STEALS = set("new steal take adopt own owned eat")
---Given a counted handle alone, it gives up the caller's reference.
vocabulary.GIVES_UP = set("move steal")
---It takes over what a struct points at, and leaves the struct.
vocabulary.TAKES_CONTENTS = set("emit")
vocabulary.INITIALIZES = set("init initialize initialise setup")
---It fills in a struct.
vocabulary.FILLS = set([[init initialize initialise setup create get query info stat poll peek next
  read load parse scan open]])
---It changes an object in ways that a callback of that same object must not.
vocabulary.RUNS = set("parse reset step run resume dispatch perform loop")
---After it, what the object has lent is gone.
vocabulary.STEPS = set("step")
---What it does with a buffer depends on a request.
vocabulary.CONTROLS = set("ioctl ctl ctrl control command")
vocabulary.GETS = set("get query find lookup peek next")
---It moves a position, and so gives back the key as well.
vocabulary.ITERATES = set("cursor iter iterator next")
---It puts bytes, and not text, into a buffer.
vocabulary.GIVES_BYTES = set([[read recv receive fill compress decompress uncompress pack unpack
  decode encrypt decrypt]])
---A buffer that is not const is input all the same.
vocabulary.TAKES_BYTES = set("write send put append add update feed push process")
---A number that it points at is shared, and no result.
vocabulary.SHARES_NUMBERS = set("set register bind attach watch atomic lock unlock trylock join")
---So is a number of this name.
vocabulary.VARIABLE = set("variable var")
---An integer of this name hands over ownership.
vocabulary.HANDS_OVER = set("free close own owns owned ownership take adopt steal")

-- Sizes, in a parameter's or a field's name.

vocabulary.SIZE = set("size len length sz bytes capacity cap cb avail available remaining")
vocabulary.COUNT = set("count cnt n num nb nr nmemb nelem nel argc")
---These are plurals, though they look like the count `nrows`.
vocabulary.NO_COUNT = set("names nodes numbers normals notes")
---Beside those, these do not say what is measured.
vocabulary.ANY_SUBJECT = set([[max in out input output src source dst dest buf buffer data byte elem
  elems element elements item items value values str string text array of p i u dw total left]])
---A pointer to a size of this name, or to a pointer, is one that C reads and advances.
vocabulary.ADVANCES =
  set("next left avail available remaining inbytesleft outbytesleft cap capacity")
---An integer of this name is no size, even if it is a `size_t`.
vocabulary.POSITION = set("offset off pos position start end from to index idx")
---Nor is one of this name.
vocabulary.SETTING = set("flag flags option options mode type id code level")
---In a struct with an array, one of this name may say how much of that is in use.
vocabulary.FILL = set("used top head tail depth fill cursor")
---After an array and its size, C may use one of this name as an index without checking it.
vocabulary.INDEX = set("index idx start")
---With one of these, the size of a buffer is a product.
vocabulary.DIMENSION = set([[width height stride pitch rows cols columns channels frames samples
  words dwords pixels blocks inc incx incy lda ldb ldc]])

-- Pointers, in a parameter's name.

---A string of this name is whole, whatever integer follows it.
vocabulary.PATH = set("path pathname file filename fname dir directory url uri mode")
vocabulary.ARRAY = set([[buf buffer data array arr vec vector matrix mat table list map block dst
  dest src argv envp]])
---A pointer of this name is an array even if it points at a struct.
vocabulary.TABLE = set("array arr table palette lut")
---A pointer to numbers whose name ends so points at several.
vocabulary.SHAPE = set("rect rectangle box bounds raster xy xyz digest uuid guid histogram kernel")
---So does one to floating-point numbers.
vocabulary.VECTOR = set("v point color colour rgb rgba vertex normal equation transform")
---A pointer of this name says nothing of how many there are.
vocabulary.ANY_POINTER = set("ptr p out output")
---A `const char *` of this name need not end at a zero.
vocabulary.RAW_INPUT = set("src source in input buf buffer data")
vocabulary.ADDRESS = set("addr address stackaddr")
---This marks the end of what another pointer starts.
vocabulary.LIMIT = set("end last limit stop")
---A handle that comes through a parameter of this name only reports on the call.
vocabulary.ERROR = set("err error")
---These end in `s`, and are one value.
vocabulary.SINGULAR =
  set("flags status pos axis res bias alias secs ms us ns fps bps lhs rhs abs cos xpos ypos")
---These end in `s`, and are one struct.
vocabulary.ONE_STRUCT = set([[opts options params parameters settings attrs attributes stats
  statistics extents bounds limits metrics props properties caps capabilities details args hints
  features specs defaults times bits]])
---An array of this name has as many rows as its size says.
vocabulary.SQUARE = set("matrix mat")
---These end in `s`, and are one string.
vocabulary.CONTENTS = set("bytes contents chars")
---A `void *` of this name is the caller's own, and has no size.
vocabulary.CONTEXT = set([[user userdata udata context ctx closure opaque arg cookie priv private
  driver driverdata client app]])
vocabulary.INPUT = set("in input src source")
vocabulary.OUTPUT = set("out output dst dest")
vocabulary.RESULT = set("out output result res ret err error errmsg")
---A function whose name ends so gives bytes, whose number one that ends in `bytes` may give.
vocabulary.RAW_DATA = set("blob data")
---Beside a function such as `x_size`, one whose name ends so gives that many bytes.
vocabulary.SIZED_DATA = set("data raw ptr blob")
---A function whose name ends so gives memory, and its `char *` is no string.
vocabulary.MEMORY = set("buffer buf memory bytes alloc")
---A function whose name ends so gives text, even as `unsigned char`.
vocabulary.TEXT = set("text string str name")

-- Callbacks, in a function's or a callback type's name.

vocabulary.CALLBACK = set("callback handler hook func")
vocabulary.OTHER_THREAD = set([[thread threads threaded timer async parallel concurrent background
  spawn worker signal exit atexit]])
vocabulary.KEEPS_CALLBACK = set("set add register install attach connect hook handler watch on")
---Each call replaces the callback of the one before.
vocabulary.REPLACES_CALLBACK = set("set hook handler")
vocabulary.ADDS_CALLBACK = set("add register push append connect")
vocabulary.REMOVES_CALLBACK = set("del delete remove unregister disconnect cancel")

return vocabulary
