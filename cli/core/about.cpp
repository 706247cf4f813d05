#include "cli/core/about.hpp"

namespace uriel::cli {

std::string_view version() {
    return URIEL_VERSION;
}

} // namespace uriel::cli
