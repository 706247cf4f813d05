#pragma once

#include "engine/lucid/run/sample.hpp"

#include <cstddef>
#include <vector>

namespace uriel::engine::lucid {

/// The values of one stream that were computed last.
class Window {
public:
    [[nodiscard]] const Sample* find(Time time) const {
        if (slots_.empty()) {
            return nullptr;
        }
        const Slot& slot = slots_[position(time)];
        return slot.time == time ? &slot.sample : nullptr;
    }
    void keep(Time time, const Sample& sample);
    void clear();
    /// The time after the last one remembered before `time`. The window widens when a long replay
    /// is the price of a short look back.
    Time resume_point(Time time);
    [[nodiscard]] std::size_t size() const { return slots_.size(); }

private:
    struct Slot {
        Time time = -1;
        Sample sample;
    };
    [[nodiscard]] std::size_t position(Time time) const {
        return static_cast<std::size_t>(time) & (slots_.size() - 1);
    }
    void widen(std::size_t wanted);

    std::vector<Slot> slots_; // a ring, whose size is a power of two
};

} // namespace uriel::engine::lucid
