// Stands for each program in the relocatable archive, and is linked statically.
//
// A program names its dynamic loader by an absolute path, so it cannot find one that travels with
// it. Executing the loader instead would make /proc/self/exe name the loader. So this maps the
// bundled loader into its own process and jumps to it: /proc/self/exe stays a file that starts the
// program, with its neighbours beside it.
#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include <elf.h>
#include <fcntl.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

namespace {

using Word = std::uint64_t;

constexpr Word page = 4096;

[[noreturn]] void fail(const std::string& what) {
    std::fprintf(stderr, "uriel: error: %s: %s\n", what.c_str(), std::strerror(errno));
    _exit(3);
}

Word word_of(const void* pointer) {
    return reinterpret_cast<Word>(pointer);
}

/// The archive's folder, and the program that this file stands for.
struct Places {
    std::string root;
    std::string program;
};

Places find_places() {
    const char* own = realpath("/proc/self/exe", nullptr);
    if (own == nullptr) {
        fail("cannot read /proc/self/exe");
    }
    const std::string self = own;
    for (std::size_t end = self.size(); end > 0;) {
        end = self.rfind('/', end - 1);
        Places places{self.substr(0, end),
                      self.substr(0, end) + "/lib/programs" + self.substr(end)};
        if (access(places.program.c_str(), R_OK) == 0) {
            return places;
        }
    }
    fail(self + " must stay in the unpacked archive (a link to it may stand anywhere)");
}

bool map_segment(int file, const Elf64_Phdr& segment, char* base) {
    const int rights = ((segment.p_flags & PF_R) != 0 ? PROT_READ : 0) |
                       ((segment.p_flags & PF_W) != 0 ? PROT_WRITE : 0) |
                       ((segment.p_flags & PF_X) != 0 ? PROT_EXEC : 0);
    const Word slack = segment.p_vaddr % page;
    char* start = base + segment.p_vaddr - slack;
    const Word filled = slack + segment.p_filesz;
    if (mprotect(start, slack + segment.p_memsz, rights) != 0 ||
        mmap(start, filled, rights, MAP_PRIVATE | MAP_FIXED, file,
             static_cast<off_t>(segment.p_offset - slack)) == MAP_FAILED) {
        return false;
    }
    if (segment.p_memsz > segment.p_filesz) {
        std::memset(start + filled, 0, (page - filled % page) % page);
    }
    return true;
}

/// Does for the loader what the kernel does for a program. It is then in memory from its header on.
const Elf64_Ehdr* map_loader(const std::string& path) {
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    Elf64_Ehdr header{};
    if (file < 0 || pread(file, &header, sizeof header, 0) != sizeof header) {
        fail("cannot read " + path);
    }
    std::vector<Elf64_Phdr> segments(header.e_phnum);
    const std::size_t bytes = segments.size() * sizeof(Elf64_Phdr);
    if (pread(file, segments.data(), bytes, static_cast<off_t>(header.e_phoff)) !=
        static_cast<ssize_t>(bytes)) {
        fail("cannot read " + path);
    }
    std::erase_if(segments, [](const Elf64_Phdr& each) { return each.p_type != PT_LOAD; });
    Word size = 0;
    for (const Elf64_Phdr& segment : segments) {
        size = std::max(size, segment.p_vaddr + segment.p_memsz);
    }
    void* base = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base == MAP_FAILED || !std::ranges::all_of(segments, [&](const Elf64_Phdr& segment) {
            return map_segment(file, segment, static_cast<char*>(base));
        })) {
        fail("cannot load " + path);
    }
    close(file);
    return static_cast<const Elf64_Ehdr*>(base);
}

/// Adds the kernel's auxiliary vector, which follows the first environment, as the loader's own.
void add_auxiliary_vector(std::vector<Word>& words, char** environment, const Elf64_Ehdr* loader) {
    while (*environment != nullptr) {
        ++environment;
    }
    for (auto* entry = reinterpret_cast<Elf64_auxv_t*>(environment + 1); entry->a_type != AT_NULL;
         ++entry) {
        words.push_back(entry->a_type);
        switch (entry->a_type) {
        case AT_PHDR: words.push_back(word_of(loader) + loader->e_phoff); break;
        case AT_PHNUM: words.push_back(loader->e_phnum); break;
        case AT_ENTRY: words.push_back(word_of(loader) + loader->e_entry); break;
        default: words.push_back(entry->a_un.a_val);
        }
    }
    words.insert(words.end(), {AT_NULL, 0});
}

/// The words become the top of the stack, as at the start of a process.
[[noreturn]] void start(const Elf64_Ehdr* loader, const std::vector<Word>& words) {
    void* top = __builtin_alloca_with_align(words.size() * sizeof(Word), 128);
    std::memcpy(top, words.data(), words.size() * sizeof(Word));
    asm volatile("mov %0, %%rsp; xor %%edx, %%edx; jmp *%1"
                 :
                 : "r"(top), "r"(word_of(loader) + loader->e_entry)
                 : "rdx", "memory");
    __builtin_unreachable();
}

} // namespace

int main(int argc, char** argv, char** environment) {
    const Places places = find_places();
    const std::string libraries = places.root + "/lib";
    const std::string loader_path = libraries + "/ld-linux-x86-64.so.2";
    const Elf64_Ehdr* loader = map_loader(loader_path);

    // uriel looks for cvc5 on PATH.
    const char* path = std::getenv("PATH");
    const std::string solvers = places.root + "/solvers:";
    const std::string search = path != nullptr ? path : "/usr/local/bin:/usr/bin:/bin";
    if (!search.starts_with(solvers)) {
        setenv("PATH", (solvers + search).c_str(), 1);
    }

    std::vector<Word> words{0};
    for (const char* word : {loader_path.c_str(), "--library-path", libraries.c_str(), "--argv0",
                             argc > 0 ? argv[0] : "", places.program.c_str()}) {
        words.push_back(word_of(word));
    }
    for (int i = 1; i < argc; ++i) {
        words.push_back(word_of(argv[i]));
    }
    words[0] = words.size() - 1;
    words.push_back(0);
    for (char** setting = environ; *setting != nullptr; ++setting) {
        words.push_back(word_of(*setting));
    }
    words.push_back(0);
    add_auxiliary_vector(words, environment, loader);
    start(loader, words);
}
