#include "cli/core/interruption.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <iostream>

#include <semaphore.h>
#include <unistd.h>

namespace uriel::cli {
namespace {

constexpr std::array<int, 3> signals = {SIGINT, SIGTERM, SIGHUP};
constexpr unsigned seconds_to_tidy = 8;

// A handler can reach nothing but globals.
sem_t woken;
std::atomic<int> received = 0;
std::atomic<pid_t> owner = 0;

void die_by(int signal) {
    std::signal(signal, SIG_DFL);
    kill(getpid(), signal);
}

void on_signal(int signal) {
    const bool is_forked_worker = getpid() != owner;
    if (is_forked_worker || received.exchange(signal) != 0) {
        die_by(signal);
        return;
    }
    sem_post(&woken);
}

/// A signal that is ignored, as under `nohup`, stays so.
void handle_signals_with(void (*handler)(int)) {
    for (const int signal : signals) {
        if (std::signal(signal, handler) == SIG_IGN) {
            std::signal(signal, SIG_IGN);
        }
    }
}

} // namespace

Interruption::Interruption(std::function<void()> tidy) {
    sem_init(&woken, 0, 0);
    owner = getpid();
    watcher_ = std::thread([tidy = std::move(tidy)] {
        while (sem_wait(&woken) != 0) {
        }
        if (received != 0) {
            // Neither a reader that has stalled nor a lock may keep the process alive.
            std::cerr.tie(nullptr);
            alarm(seconds_to_tidy);
            tidy();
            die_by(received);
            _exit(128 + received); // the first process of a container outlives its own signals
        }
    });
    handle_signals_with(on_signal);
}

Interruption::~Interruption() {
    handle_signals_with(SIG_DFL);
    sem_post(&woken);
    watcher_.join();
}

} // namespace uriel::cli
