#include "report/version.hpp"

namespace uriel::report {

std::string_view version() {
    return URIEL_VERSION;
}

} // namespace uriel::report
