#include "engine/lucid/run/window.hpp"

#include <algorithm>
#include <bit>

namespace uriel::engine::lucid {
namespace {

constexpr std::size_t narrowest = 8;
constexpr std::size_t widest = std::size_t{1} << 16U;
/// A replay up to this many times as long as the look back is cheaper than the memory.
constexpr Time tolerated_replay = 8;

} // namespace

void Window::keep(Time time, const Sample& sample) {
    if (slots_.empty()) {
        slots_.resize(narrowest);
    }
    Slot& slot = slots_[position(time)];
    slot.time = time;
    slot.sample = sample;
}

void Window::clear() {
    slots_.resize(std::min(slots_.size(), narrowest));
    for (Slot& slot : slots_) {
        slot.time = -1;
    }
}

Time Window::resume_point(Time time) {
    for (Time back = 1; back <= std::min(time, static_cast<Time>(slots_.size())); ++back) {
        if (find(time - back) != nullptr) {
            return time - back + 1;
        }
    }
    Time resume = 0;
    Time newest = -1;
    for (const Slot& slot : slots_) {
        resume = slot.time < time ? std::max(resume, slot.time + 1) : resume;
        newest = std::max(newest, slot.time);
    }
    if (const Time gap = newest - time; gap > 0 && time - resume > tolerated_replay * gap) {
        widen(std::bit_ceil(2 * static_cast<std::size_t>(gap)));
    }
    return resume;
}

void Window::widen(std::size_t wanted) {
    std::vector<Slot> kept(std::clamp(wanted, slots_.size(), widest));
    kept.swap(slots_);
    for (const Slot& slot : kept) {
        if (slot.time >= 0) {
            keep(slot.time, slot.sample);
        }
    }
}

} // namespace uriel::engine::lucid
