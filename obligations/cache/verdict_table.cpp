#include "obligations/cache/verdict_table.hpp"

#include "obligations/cache/digest.hpp"

#include <chrono>
#include <filesystem>
#include <string_view>

#include <fmt/core.h>
#include <sqlite3.h>

namespace uriel::obligations {
namespace {

namespace fs = std::filesystem;
using Kind = CacheFault::Kind;

constexpr int patience_ms = 5000; // for another process's lock

Kind kind_of(int code) {
    switch (code) {
    case SQLITE_ERROR: // our statements are well formed, so the table is not ours
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB: return Kind::Corrupt;
    case SQLITE_READONLY:
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN: return Kind::Unwritable;
    default: return Kind::Unusable;
    }
}

/// One use of a statement, whose end releases the file's lock.
class Use {
public:
    Use(sqlite3_stmt* statement, std::initializer_list<std::string_view> texts)
        : statement_(statement) {
        int position = 0;
        for (const std::string_view text : texts) {
            sqlite3_bind_blob64(statement, ++position, text.data(), text.size(), SQLITE_TRANSIENT);
        }
    }
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use() { sqlite3_reset(statement_); }

    [[nodiscard]] int step() const { return sqlite3_step(statement_); }
    [[nodiscard]] std::int64_t number(int column) const {
        return sqlite3_column_int64(statement_, column);
    }
    [[nodiscard]] std::string text(int column) const {
        const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
        return bytes == nullptr ? "" : std::string(bytes, sqlite3_column_bytes(statement_, column));
    }

private:
    sqlite3_stmt* statement_;
};

std::string checksum(const std::string& key, const std::string& record) {
    return digest(key + record).substr(0, 16);
}

} // namespace

void VerdictTable::Release::operator()(sqlite3* database) const {
    sqlite3_close(database);
}

void VerdictTable::Release::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

std::string VerdictTable::file_in(const std::string& folder) {
    return (fs::path(folder) / "verdicts.sqlite").string();
}

void VerdictTable::destroy(const std::string& folder) {
    for (const char* suffix : {"-journal", ""}) {
        std::error_code fault;
        if (fs::remove(file_in(folder) + suffix, fault); fault) {
            throw CacheFault(Kind::Unusable, fault.message());
        }
    }
}

std::int64_t VerdictTable::today() {
    const auto now = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::duration_cast<std::chrono::days>(now).count();
}

VerdictTable::VerdictTable(const std::string& folder) {
    std::error_code fault;
    if (fs::create_directories(folder, fault); fault) {
        throw CacheFault(Kind::Unusable, fault.message());
    }
    sqlite3* opened = nullptr;
    const int code =
        sqlite3_open_v2(fs::absolute(file_in(folder)).c_str(), &opened,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(opened);
    check(code);
    sqlite3_busy_timeout(opened, patience_ms);
    // The rollback journal, unlike a write-ahead log, works on network and read-only file systems.
    // What a power cut may damage without syncing, the checksums catch.
    execute("PRAGMA synchronous = OFF");
    if (number("PRAGMA user_version") == 0) {
        create_schema();
    }
    if (const std::int64_t version = number("PRAGMA user_version"); version != schema_version) {
        throw CacheFault(Kind::Unusable,
                         fmt::format("its schema is version {}, and this uriel reads version {}",
                                     version, schema_version));
    }
    // SQLite would read the rest of a last page as zeros.
    if (const auto size = fs::file_size(file_in(folder), fault);
        !fault && size % number("PRAGMA page_size") != 0) {
        throw CacheFault(Kind::Corrupt, "the file is cut short");
    }
    find_ = prepare("SELECT record, checksum, last_used FROM verdicts WHERE key = ?");
    put_ = prepare(fmt::format("INSERT OR REPLACE INTO verdicts VALUES (?, ?, ?, {})", today()));
    touch_ = prepare(fmt::format("UPDATE verdicts SET last_used = {} WHERE key = ?", today()));
}

void VerdictTable::create_schema() {
    begin();
    if (number("PRAGMA user_version") == 0) { // another process may have come first
        execute("CREATE TABLE verdicts (key BLOB PRIMARY KEY, record BLOB NOT NULL,"
                " checksum BLOB NOT NULL, last_used INTEGER NOT NULL) WITHOUT ROWID");
        execute(fmt::format("PRAGMA user_version = {}", schema_version));
    }
    commit();
}

std::optional<VerdictTable::Row> VerdictTable::find(const std::string& key) {
    const Use use(find_.get(), {key});
    if (const int code = use.step(); code != SQLITE_ROW) {
        check(code);
        return std::nullopt;
    }
    Row row{use.text(0), use.number(2)};
    if (use.text(1) != checksum(key, row.record)) {
        throw CacheFault(Kind::Corrupt, "an entry fails its checksum");
    }
    return row;
}

std::int64_t VerdictTable::count() {
    return number("SELECT count(*) FROM verdicts");
}

std::int64_t VerdictTable::bytes() {
    return number("PRAGMA page_count") * number("PRAGMA page_size");
}

void VerdictTable::begin() {
    execute("BEGIN IMMEDIATE");
}

void VerdictTable::put(const std::string& key, const std::string& record) {
    check(Use(put_.get(), {key, record, checksum(key, record)}).step());
}

void VerdictTable::touch(const std::string& key) {
    check(Use(touch_.get(), {key}).step());
}

void VerdictTable::commit() {
    execute("COMMIT");
}

void VerdictTable::roll_back() noexcept {
    sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

std::int64_t VerdictTable::prune_until(std::int64_t day) {
    return remove_where(fmt::format("last_used <= {}", day));
}

std::int64_t VerdictTable::prune_to(std::int64_t most_bytes) {
    std::int64_t removed = 0;
    for (std::int64_t rows = count(); rows > 0 && bytes() > most_bytes; rows = count()) {
        const double surplus = 1 - static_cast<double>(most_bytes) / static_cast<double>(bytes());
        removed += remove_where(
            fmt::format("key IN (SELECT key FROM verdicts ORDER BY last_used LIMIT {})",
                        1 + static_cast<std::int64_t>(surplus * static_cast<double>(rows))));
    }
    return removed;
}

std::int64_t VerdictTable::remove_where(const std::string& condition) {
    execute("DELETE FROM verdicts WHERE " + condition);
    const std::int64_t removed = sqlite3_changes(database_.get());
    execute("VACUUM");
    return removed;
}

void VerdictTable::check(int code) {
    if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE) {
        throw CacheFault(kind_of(code),
                         sqlite3_errstr(code == SQLITE_ERROR ? SQLITE_CORRUPT : code));
    }
}

VerdictTable::Statement VerdictTable::prepare(const std::string& sql) {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr));
    return Statement(statement);
}

void VerdictTable::execute(const std::string& sql) {
    check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t VerdictTable::number(const std::string& sql) {
    const Statement statement = prepare(sql);
    const Use use(statement.get(), {});
    check(use.step());
    return use.number(0);
}

} // namespace uriel::obligations
