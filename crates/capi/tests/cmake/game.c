// Fails if bitanim's library has replaced a function that comes after it on the link line.
#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "bitanim.h"

static int failures;

static void expect(int holds, const char *function) {
    if (!holds) fprintf(stderr, "%s was replaced\n", function);
    failures += !holds;
}

// Rust's functions never set errno.
#define SETS_ERRNO(call) (errno = 0, expect(isnan(call) && errno == EDOM, #call))

int main(void) {
    volatile float negative = -1, zero = 0;
    SETS_ERRNO(sqrt(negative));
    SETS_ERRNO(sqrtf(negative));
    SETS_ERRNO(fmod(1, zero));
    SETS_ERRNO(fmodf(1, zero));
    expect(fdim(negative, 4) == 3, "fdim");
    // .ci/c looks at where this one comes from, since only its last bit would tell.
    expect(fabs(cbrt(8 * negative) + 2) < 1e-9, "cbrt");
    return failures != 0 || bitanim_machine_size() == 0;
}
