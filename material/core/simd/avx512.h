// Makes AVX-512 the target of the including file, which then instantiates update_packs<this_set>.
#pragma once

#define HWY_BASELINE_TARGETS HWY_AVX3
#include "material/core/simd/update_packs.h"
