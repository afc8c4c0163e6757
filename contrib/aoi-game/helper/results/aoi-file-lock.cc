// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-file-lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace ns3
{
AoiFileLock::AoiFileLock(const std::filesystem::path& path, bool wait)
    : m_descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666))
{
    if (m_descriptor < 0 && wait)
    {
        throw std::filesystem::filesystem_error("cannot lock",
                                                path,
                                                std::error_code(errno, std::generic_category()));
    }
    m_certain = flock(m_descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) == 0;
}

AoiFileLock::~AoiFileLock()
{
    close(m_descriptor);
}
} // namespace ns3
