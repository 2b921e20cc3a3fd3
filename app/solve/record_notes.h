// A run's record in a checkpoint's notes. history.csv is written anew from it, so that a kill
// between a row and a checkpoint can neither lose a row nor double one.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

void save(const Record &record, CheckpointNotes &notes);

/// Throws InputError, naming `file`, unless the case would have given the same steps so far.
void restore(const CheckpointNotes &notes, const std::filesystem::path &file, Record &record);

/// Before `restore`. A column cannot begin in the middle of a run.
void drop_outputs_lacking_in(const CheckpointNotes &notes, const std::filesystem::path &file,
                             Model &model);

} // namespace remanence::internal
