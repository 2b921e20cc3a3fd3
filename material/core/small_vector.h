// Vectors of one to three numbers, for the code outside the kernel layer.
#pragma once

#include <remanence/internal/small_vector.h>
