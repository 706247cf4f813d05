#pragma once

#include <set>
#include <string_view>

namespace uriel {

/// While it lives, notes the checks that laws make on this thread, and can switch one off.
struct Switchboard {
    static inline thread_local Switchboard* current = nullptr;

    std::string_view waived;
    std::set<std::string_view> consulted;

    explicit Switchboard(std::string_view check = {}) : waived(check) { current = this; }
    Switchboard(const Switchboard&) = delete;
    Switchboard& operator=(const Switchboard&) = delete;
    ~Switchboard() { current = nullptr; }
};

} // namespace uriel
