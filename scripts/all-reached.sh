#!/bin/sh
# Reads the output of `gcov -b -t`, and fails unless each function ran in some object. It counts
# calls, as gcov gives no lines to functions that one macro defines together.
awk '
    $1 == "function" && $3 == "called" { ran[$2] += $4 > 0 }
    END {
        for (name in ran) {
            if (ran[name]) passed++
            else { failed++; print "FAILED no test reaches " name }
        }
        print "reached: " passed + 0 " passed, " failed + 0 " failed"
        exit failed > 0 || passed == 0
    }'
