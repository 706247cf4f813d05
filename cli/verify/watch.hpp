#pragma once

#include <functional>
#include <string>
#include <vector>

namespace uriel::cli {

/// Runs `verify`, which returns the files that it read, and again whenever one of those or an input
/// under `paths` is saved, made or removed. Ends only by an exception or a signal.
[[noreturn]] void watch(const std::vector<std::string>& paths,
                        const std::function<std::vector<std::string>()>& verify);

} // namespace uriel::cli
