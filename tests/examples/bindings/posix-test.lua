-- examples/posix, in an empty folder, with the time zone two hours east of UTC.
local posix = require("posix")

local function fails_with(code, result, message, errno)
  assert(result == nil and errno == code and message == posix.strerror(code), message)
end

local function names_in(path)
  local names = {}
  for name in assert(posix.opendir(path)) do
    names[#names + 1] = name
  end
  table.sort(names)
  return table.concat(names, " ")
end

do -- files
  local file = assert(posix.open("data", "w+", tonumber("600", 8)))
  assert(file:write("a\0bcdef") == 7 and file:seek(1) == 1)
  assert(file:read(2) == "\0b" and file:read() == "cdef" and file:read() == "")
  assert(file:seek(-1, "end") == 6 and file:seek(0, "cur") == 6 and file.fd > 2)
  assert(file:truncate(2 ^ 33) and file:stat().size == 2 ^ 33 and file:truncate(3))
  fails_with(posix.EINVAL, file:seek(-1))
  file:close()
  raises("closed", file.read, file)
  assert(assert(io.open("data", "rb")):read("*a") == "a\0b")
  fails_with(posix.EBADF, assert(posix.open("data")):write("x"))
  fails_with(posix.EEXIST, posix.open("data", "x"))
  fails_with(posix.ENOENT, posix.open("absent"))
  fails_with(posix.EISDIR, assert(posix.open(".")):read())
  raises("w+", posix.open, "data", "rw")
  raises("zero", posix.open, "data\0more")
end

do -- stat and links
  local info = assert(posix.stat("data"))
  assert(info.kind == "file" and info.size == 3 and info.links == 1)
  assert(info.mode == tonumber("600", 8) and info.mtime <= os.time() + 1 and info.mtime > 1e9)
  assert(posix.chmod("data", tonumber("640", 8)) and posix.stat("data").mode == tonumber("640", 8))
  assert(posix.symlink("data", "link") and posix.readlink("link") == "data")
  assert(posix.lstat("link").kind == "link" and posix.stat("link").kind == "file")
  assert(posix.stat("/dev/null").kind == "other")
  assert(posix.realpath("link") == posix.getcwd() .. "/data")
  assert(posix.access("data", "read"))
  fails_with(posix.EACCES, posix.access("data", "execute"))
  fails_with(posix.ENOTDIR, posix.stat("data/x"))
  fails_with(posix.EINVAL, posix.readlink("data"))
end

do -- folders
  assert(posix.mkdir("box") and posix.stat("box").kind == "folder")
  assert(names_in(".") == "box data link" and names_in("box") == "")
  assert(posix.rename("data", "box/moved") and posix.unlink("link"))
  fails_with(posix.ENOTEMPTY, posix.rmdir("box"))
  fails_with(posix.ENOENT, posix.opendir("absent"))
  assert(posix.chdir("box") and posix.unlink("moved") and posix.chdir("..") and posix.rmdir("box"))
  assert(names_in(".") == "")
end

do -- time
  local date = posix.gmtime(4102444800 + 86399)
  assert(date.tm_year == 200 and date.tm_mon == 0 and date.tm_hour == 23 and date.tm_wday == 5)
  assert(posix.localtime(0).tm_hour == 2)
  assert(posix.mktime({ tm_year = 70, tm_mday = 32, tm_hour = 2 }) == 31 * 86400)
  assert(posix.mktime(posix.localtime(-1)) == -1)
  assert(posix.gmtime(2 ^ 62) == nil)
  raises("tm_year", posix.mktime, {})
  local before, start = os.time(), posix.clock()
  assert(posix.sleep(0.01) and posix.clock() >= start + 0.01)
  assert(posix.time() >= before and posix.clock("real") >= before)
  raises("out of range", posix.sleep, 0 / 0)
end

do -- the process
  assert(posix.setenv("LUAM_TEST", "one") and posix.setenv("LUAM_TEST", "two", false))
  assert(posix.getenv("LUAM_TEST") == "one" and os.getenv("LUAM_TEST") == "one")
  assert(posix.unsetenv("LUAM_TEST") and posix.getenv("LUAM_TEST") == nil)
  assert(posix.getpid() == tonumber(posix.readlink("/proc/self")))
end
