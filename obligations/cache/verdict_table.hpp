#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

struct sqlite3;
struct sqlite3_stmt;

namespace uriel::obligations {

class CacheFault : public std::runtime_error {
public:
    enum class Kind : std::uint8_t { Corrupt, Unwritable, Unusable };

    CacheFault(Kind kind, const std::string& reason) : std::runtime_error(reason), kind_(kind) {}
    [[nodiscard]] Kind kind() const { return kind_; }

private:
    Kind kind_;
};

/// The cache's SQLite file. One thread at a time may use it; every member throws `CacheFault`.
class VerdictTable {
public:
    static constexpr int schema_version = 1;

    struct Row {
        std::string record;
        std::int64_t last_used = 0; ///< in days since 1970
    };

    static std::string file_in(const std::string& folder);
    /// Removes the file, whatever state it is in.
    static void destroy(const std::string& folder);
    static std::int64_t today();

    /// Makes the folder and the file when they are missing.
    explicit VerdictTable(const std::string& folder);

    /// Each row carries a checksum, so damage that SQLite cannot see is a fault too.
    std::optional<Row> find(const std::string& key);
    std::int64_t count();

    void begin();
    void put(const std::string& key, const std::string& record);
    void touch(const std::string& key);
    void commit();
    void roll_back() noexcept;

    /// Removes the rows last used on that day or earlier, and returns their number.
    std::int64_t prune_until(std::int64_t day);
    /// Removes the rows least recently used until the file is within the size; likewise.
    std::int64_t prune_to(std::int64_t most_bytes);
    std::int64_t bytes();

private:
    struct Release {
        void operator()(sqlite3* database) const;
        void operator()(sqlite3_stmt* statement) const;
    };
    using Statement = std::unique_ptr<sqlite3_stmt, Release>;

    static void check(int code);
    Statement prepare(const std::string& sql);
    void execute(const std::string& sql);
    std::int64_t number(const std::string& sql);
    std::int64_t remove_where(const std::string& condition);
    void create_schema();

    std::unique_ptr<sqlite3, Release> database_;
    Statement find_;
    Statement put_;
    Statement touch_;
};

} // namespace uriel::obligations
