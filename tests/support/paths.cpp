#include "tests/support/paths.hpp"

namespace uriel::tests {

std::string source_path(const std::string& relative) {
    return URIEL_SOURCE_DIR "/" + relative;
}

std::string build_path(const std::string& relative) {
    return URIEL_BUILD_DIR "/" + relative;
}

} // namespace uriel::tests
