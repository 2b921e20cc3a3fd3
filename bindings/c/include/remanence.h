/** @file
 * The laws of magnetic hysteresis, for C99 and later. Link with
 * `pkg-config --cflags --libs remanence`, or with the CMake target `remanence::c`.
 *
 * Everything is in SI. The caller owns every array, and so the history: a state of zeros is
 * demagnetised, and a step is kept by passing its new state as the next one's old state. Any number
 * of threads may use one law at once. No function throws, exits, or sets off a floating-point trap.
 */
#ifndef REMANENCE_H
#define REMANENCE_H

#include <math.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a function returns. After any but REMANENCE_OK, see remanence_error_message(). */
enum remanence_code {
  REMANENCE_OK = 0,            /**< It succeeded. */
  REMANENCE_BAD_INPUT = 1,     /**< A file or an argument cannot be used. No array was written. */
  REMANENCE_NOT_CONVERGED = 2, /**< The law found no answer at some points. */
  REMANENCE_OUT_OF_MEMORY = 3, /**< An allocation failed. */
  REMANENCE_INTERNAL_ERROR = 4 /**< A fault in the library. */
};

/** What became of one point's update. */
enum remanence_point_status {
  REMANENCE_POINT_OK = 0,      /**< The answer is the law's. */
  REMANENCE_POINT_GUARDED = 1, /**< Usable, but the law had to hold its slope positive. */
  REMANENCE_POINT_FAILED = 2   /**< No answer. The point's outputs must not be used. */
};

/** The time step of a change so slow that no rate effect or eddy current acts. */
#define REMANENCE_QUASI_STATIC HUGE_VAL

/** A magnetic constitutive law. It never changes, and holds no history. */
typedef struct remanence_law remanence_law;

/** The library's version, as MAJOR.MINOR.PATCH. */
const char *remanence_version(void);

/** The place, cause and remedy of this thread's last error, in one line; empty if it has had none.
 * The text lasts until the thread's next error.
 */
const char *remanence_error_message(void);

/** Receives a warning, which lasts only for the call, and the context that was set with it. */
typedef void (*remanence_warning_handler)(const char *message, void *context);

/** Sends warnings to `handler`, or to standard error again if that is NULL. Only loading a
 * material warns. Call this before other threads use the library.
 */
void remanence_set_warning_handler(remanence_warning_handler handler, void *context);

/** Reads a material file, or looks up a built-in name.
 * @param file_or_name such as "steel.toml" or "permalloy"
 * @param[out] law for remanence_free(); NULL after an error
 * @return a ::remanence_code
 */
int remanence_load(const char *file_or_name, remanence_law **law);

/** Like remanence_load(), from the text of a material file. Files that it names are relative to the
 * working directory.
 */
int remanence_parse(const char *text, remanence_law **law);

/** Releases a law. NULL is allowed. */
void remanence_free(remanence_law *law);

/** Gives the number of doubles in one point's state, which is 0 for a law without memory.
 * @param law from remanence_load()
 * @param n_components 1, 2 or 3; it is an error if the law cannot have that many
 * @param[out] size the number
 * @return a ::remanence_code
 */
int remanence_state_size(const remanence_law *law, int n_components, size_t *size);

/** Takes one step to a given B at many points, as a solver for a vector potential needs.
 *
 * Each array holds one point after another. With n components and a state of size s, their shapes
 * are as below. No output may overlap another array. The states may be NULL if s is 0.
 *
 * @param law from remanence_load()
 * @param n_points SIMD serves 4 or 8 at a time, so give as many as you have
 * @param n_components 1, 2 or 3
 * @param time_step in s, or ::REMANENCE_QUASI_STATIC
 * @param B `[n_points][n]`, in T, at the end of the step
 * @param old_state `[n_points][s]`, at its start
 * @param[out] H `[n_points][n]`, in A/m
 * @param[out] dH_dB `[n_points][n][n]`, or NULL. Entry `[p][i][j]` is dH_i / dB_j. With hysteresis
 *   it is not symmetric
 * @param[out] new_state `[n_points][s]`, or NULL
 * @param[out] loss `[n_points]`, in J/m^3 for this step, or NULL
 * @param[out] status `[n_points]` of ::remanence_point_status, or NULL
 * @return a ::remanence_code. After REMANENCE_NOT_CONVERGED, the points that did not fail have
 *   their answers
 */
int remanence_h_from_b(const remanence_law *law, size_t n_points, int n_components,
                       double time_step, const double *B, const double *old_state, double *H,
                       double *dH_dB, double *new_state, double *loss, int *status);

/** Like remanence_h_from_b(), to a given H, as a solver for a scalar potential needs. */
int remanence_b_from_h(const remanence_law *law, size_t n_points, int n_components,
                       double time_step, const double *H, const double *old_state, double *B,
                       double *dB_dH, double *new_state, double *loss, int *status);

#ifdef __cplusplus
}
#endif

#endif
