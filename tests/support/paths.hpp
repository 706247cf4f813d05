#pragma once

#include <string>

namespace uriel::tests {

/// The absolute path of something in the checkout, such as "examples".
std::string source_path(const std::string& relative);
/// The absolute path of something that the build made, such as "uriel".
std::string build_path(const std::string& relative);

} // namespace uriel::tests
