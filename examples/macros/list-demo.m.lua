require_ "list"

list primes, found = { 2, 3, 5, 7, 11 }
print(primes[2], primes[2:3], primes[:2], primes[#primes - 1:])
primes[1:2] = { 0 }
found:append(primes[1])
print(primes, found)
