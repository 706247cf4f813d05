#pragma once

#include <future>
#include <memory>
#include <mutex>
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
            known != entries_.end() && !known->second.key.expired()) {
            const Entry entry = known->second;
            guard.unlock();
            const bool is_pending =
                entry.result.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
            return is_pending && entry.worker == std::this_thread::get_id() ? Result()
                                                                            : entry.result.get();
        }
        if (entries_.size() >= sweep_at_) {
            std::erase_if(entries_, [](const auto& entry) { return entry.second.key.expired(); });
            sweep_at_ = 2 * entries_.size() + 256;
        }
        std::packaged_task<Result()> task(std::move(compute));
        const std::shared_future<Result> result = task.get_future().share();
        entries_.insert_or_assign(key.get(), Entry{key, result, std::this_thread::get_id()});
        guard.unlock();
        task();
        return result.get();
    }

private:
    struct Entry {
        std::weak_ptr<const Key> key;
        std::shared_future<Result> result;
        std::thread::id worker;
    };

    std::mutex lock_;
    std::unordered_map<const Key*, Entry> entries_;
    std::size_t sweep_at_ = 256;
};

} // namespace uriel::obligations
