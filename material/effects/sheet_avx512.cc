#ifdef __x86_64__
#include "material/core/simd/avx512.h"
#include "material/effects/sheet_packs.h"

namespace remanence::internal {
template std::size_t add_in_packs<this_set>(const SheetStep &, const Batch &, std::size_t);
}
#endif
