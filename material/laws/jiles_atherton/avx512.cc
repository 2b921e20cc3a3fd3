#ifdef __x86_64__
#include "material/core/simd/avx512.h"
#include "material/laws/jiles_atherton/standard.h"

namespace remanence::internal {
template std::size_t update_packs<this_set>(const Update<JilesAtherton> &, Given, const Batch &,
                                            std::size_t);
}
#endif
