// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPILER_H
#define AOI_COMPILER_H

#include <filesystem>
#include <string>
#include <vector>

namespace aoi
{

struct CompiledFile
{
    std::filesystem::path library;  ///< or an object file, or a program
    std::string digest;             ///< of the source, the user's headers and CXXFLAGS
    std::filesystem::path source{}; ///< empty for a library that the user has built
};

bool IsSourceFile(const std::filesystem::path& path);

/// The files of a flag's comma list. Throws an InputError if one cannot be read.
std::vector<std::string> ListCodeFiles(const std::string& flag, const std::string& list);

/// Compile a source file, unless the cache has it and neither it nor a header has changed.
/// The compiler's messages go to standard error as they are. Throws an InputError that names the
/// flag.
/// @param options say what to make of it
CompiledFile Compile(const std::string& flag,
                     const std::filesystem::path& source,
                     const std::vector<std::string>& options);
/// A folder in the cache of compiled files. Throws an InputError.
std::filesystem::path OpenCache(const std::string& entry);

/// The file of the library that holds this function.
std::filesystem::path FindLibraryOf(const void* function);

/// The file of aoi-game's library in this process.
std::filesystem::path FindOwnLibrary();

} // namespace aoi

#endif // AOI_COMPILER_H
