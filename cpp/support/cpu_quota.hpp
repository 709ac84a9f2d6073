// The processor time that a container allows, which neither OpenMP nor the affinity mask shows.
#pragma once

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>

namespace courseswarm {

inline constexpr int kNoQuota = std::numeric_limits<int>::max();

// The quota of one Linux control group, in cores and rounded up.
inline int group_quota(const std::string& folder) {
    double quota = 0, period = 0;  // without a limit, the quota is "max" or -1
    if (std::ifstream both(folder + "/cpu.max"); both) {
        both >> quota >> period;
    } else {
        std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
        std::ifstream(folder + "/cpu.cfs_period_us") >> period;
    }
    if (quota <= 0 || period <= 0) return kNoQuota;
    return static_cast<int>(std::min<double>(std::ceil(quota / period), kNoQuota));
}

// The least quota of this process's control groups, of version 1 or 2, and of those above them.
// `root` is where /proc and /sys are.
inline int cpu_quota(const std::string& root = "") {
    int least = kNoQuota;
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                            std::getline(groups, controllers, ':') &&
                                            std::getline(groups, path);) {
        const bool version_2 = controllers.empty();
        if (!version_2 && (',' + controllers + ',').find(",cpu,") == std::string::npos) continue;
        const std::string mount = root + (version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
        path += '/';
        for (std::size_t end = 0; end != std::string::npos; end = path.find('/', end + 1)) {
            least = std::min(least, group_quota(mount + path.substr(0, end)));
        }
    }
    return least;
}

}  // namespace courseswarm
