// SPDX-License-Identifier: GPL-2.0-only

// Preloaded, this acts as an NFS client that has looked for every summary too early: a summary
// stays hidden until the two folders above it have been opened.

#include <cerrno>
#include <cstdio>
#include <dirent.h>
#include <dlfcn.h>
#include <filesystem>
#include <set>
#include <sys/stat.h>

namespace
{
std::set<ino_t> g_opened;

bool
WasOpened(const std::filesystem::path& folder)
{
    struct stat status{};

    return stat(folder.c_str(), &status) == 0 && g_opened.count(status.st_ino) != 0;
}
} // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" DIR*
fdopendir(int descriptor)
{
    struct stat status{};

    fstat(descriptor, &status);
    g_opened.insert(status.st_ino);
    return reinterpret_cast<decltype(&fdopendir)>(dlsym(RTLD_NEXT, "fdopendir"))(descriptor);
}

extern "C" FILE*
fopen64(const char* name, const char* mode)
{
    const std::filesystem::path path = name;
    if (mode[0] == 'r' && path.filename() == "summary.json" &&
        !(WasOpened(path.parent_path()) && WasOpened(path.parent_path().parent_path())))
    {
        errno = ENOENT;
        return nullptr;
    }
    return reinterpret_cast<decltype(&fopen64)>(dlsym(RTLD_NEXT, "fopen64"))(name, mode);
}

// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
