// Private to uriel: not installed.
#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace uriel::driver {

/// Throws `UsageError` when `write_file` could not write there, so that no work is done in vain.
void check_writable(const std::string& path);

/// A reader sees the old file or the whole new one, never a part. Throws `UsageError`.
void write_file(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Removes the draft of a `write_file` that is under way. For a process that is about to die.
void discard_draft();

} // namespace uriel::driver
