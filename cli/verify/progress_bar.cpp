#include "cli/verify/progress_bar.hpp"

#include "cli/core/console.hpp"

#include <algorithm>
#include <iostream>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace uriel::cli {
namespace {

constexpr std::size_t bar_width = 30;
constexpr std::chrono::milliseconds pause{80};
constexpr std::string_view erase_line = "\r\x1B[K";

std::size_t terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

} // namespace

ProgressBar::ProgressBar(bool logs)
    : enabled_(style_of(STDERR_FILENO).coloured), logs_(logs && !enabled_) {}

// The pause grows with the run, so that a log stays short.
void ProgressBar::log(const driver::BatchProgress& progress) {
    using namespace std::chrono_literals;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_drawing_ && progress.items_done < progress.items) {
        return;
    }
    next_drawing_ = now + std::clamp<std::chrono::nanoseconds>((now - start_) / 10, 1s, 60s);
    std::cerr << fmt::format(
        "uriel: progress: {}/{} items, {}, {} s\n", progress.items_done, progress.items,
        report::counted(progress.obligations_done, "obligation"), (now - start_) / 1s);
}

void ProgressBar::show(const driver::BatchProgress& progress) {
    if (logs_) {
        log(progress);
    }
    const auto now = std::chrono::steady_clock::now();
    if (!enabled_ || now < next_drawing_) {
        return;
    }
    next_drawing_ = now + pause;
    const std::size_t filled =
        bar_width * progress.items_done / std::max<std::size_t>(progress.items, 1);
    const std::string line = fmt::format("[{:<{}}] {}/{} items, {}", std::string(filled, '='),
                                         bar_width, progress.items_done, progress.items,
                                         report::counted(progress.obligations_done, "obligation"));
    std::cerr << std::string(erase_line) + line.substr(0, terminal_width() - 1);
    visible_ = true;
}

void ProgressBar::clear() {
    if (visible_) {
        std::cerr << erase_line;
        visible_ = false;
        next_drawing_ = {}; // or a stream of results would keep it out of sight
    }
}

} // namespace uriel::cli
