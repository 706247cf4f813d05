#include "engine/laws/waiver.hpp"

namespace uriel::engine {

bool is_waived(const Law& /*law*/, std::string_view /*check*/) {
    return false;
}

} // namespace uriel::engine
