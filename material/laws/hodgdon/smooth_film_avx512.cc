#ifdef __x86_64__
#include "material/core/simd/avx512.h"
#include "material/laws/hodgdon/smooth_film.h"

namespace remanence::internal {
template std::size_t update_packs<this_set>(const Update<SmoothFilm> &, Given, const Batch &,
                                            std::size_t);
}
#endif
