#ifdef __x86_64__
#define HWY_BASELINE_TARGETS HWY_AVX2
#include "material/simd/kernels.h"
#endif
