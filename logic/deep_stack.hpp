#pragma once

#include <cstddef>
#include <functional>

namespace uriel::logic {

/// Runs `work` on each of `threads` threads whose stacks hold a pass over the deepest term allowed,
/// and waits for them. The first exception is thrown again here.
void with_deep_stack(const std::function<void()>& work, std::size_t threads = 1);

} // namespace uriel::logic
