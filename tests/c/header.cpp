// The C header is valid C++11, and its functions have C linkage.
#include "expect.h"

int main() { SAME(mfy_last_error(), ""); }
