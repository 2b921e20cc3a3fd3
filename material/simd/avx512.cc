#ifdef __x86_64__
#define HWY_BASELINE_TARGETS HWY_AVX3
#include "material/simd/kernels.h"
#endif
