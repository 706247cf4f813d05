#pragma once

#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <unordered_map>

namespace uriel::obligations {

/// Computes one result for each shared object, whichever threads ask, and forgets it with the
/// object.
template <typename Key, typename Result> class Once {
public:
    /// A computation that asks for its own result gets a default one.
    template <typename Compute> Result get(const std::shared_ptr<const Key>& key, Compute compute) {
        std::unique_lock guard(lock_);
        if (const auto known = entries_.find(key.get());
            known != entries_.end() && !known->second->key.expired()) {
            const std::shared_ptr<Entry> entry = known->second;
            if (!entry->is_done() && entry->worker == std::this_thread::get_id()) {
                return Result();
            }
            finished_.wait(guard, [&] { return entry->is_done(); });
            guard.unlock();
            return entry->outcome();
        }
        if (entries_.size() >= sweep_at_) {
            std::erase_if(entries_, [](const auto& entry) { return entry.second->key.expired(); });
            sweep_at_ = 2 * entries_.size() + 256;
        }
        const auto entry = std::make_shared<Entry>(Entry{key, std::this_thread::get_id(), {}, {}});
        entries_.insert_or_assign(key.get(), entry);
        guard.unlock();
        try {
            Result result = compute();
            guard.lock();
            entry->result = std::move(result);
        } catch (...) {
            guard.lock();
            entry->failure = std::current_exception();
        }
        guard.unlock();
        finished_.notify_all();
        return entry->outcome();
    }

private:
    // A `std::future` would make two calls to the system for each result, with no thread waiting.
    struct Entry {
        std::weak_ptr<const Key> key;
        std::thread::id worker;
        std::optional<Result> result;
        std::exception_ptr failure;

        [[nodiscard]] bool is_done() const { return result.has_value() || failure != nullptr; }
        [[nodiscard]] Result outcome() const {
            if (failure) {
                std::rethrow_exception(failure);
            }
            return *result;
        }
    };

    std::condition_variable finished_;
    std::mutex lock_;
    std::unordered_map<const Key*, std::shared_ptr<Entry>> entries_;
    std::size_t sweep_at_ = 256;
};

} // namespace uriel::obligations
