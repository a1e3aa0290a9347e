using System.Reflection;

namespace Islands.Benchmarks.Peers;

/// <summary>Installs and builds what a contest needs when it is first asked for. Builds are kept under artifacts/.</summary>
internal sealed class Toolchain(string tool)
{
    private static readonly string Root = Path.GetFullPath(
        typeof(Toolchain).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(mark => mark.Key == "Repository").Value);

    private readonly string _folder = Directory.CreateDirectory(Path.Combine(Root, "artifacts", "benchmarks")).FullName;
    private readonly HashSet<string> _installed = [];
    private string _tool = tool;

    public static string Driver(string name) => Path.Combine(AppContext.BaseDirectory, "Drivers", name);

    public string Islands()
    {
        if (_tool is null)
        {
            Console.Error.WriteLine("Publishing islands");
            var folder = Path.Combine(_folder, "tool");
            var project = Path.Combine(Root, "src", "Islands.Cli");
            Shell.Run(["dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers"]);
            _tool = Path.Combine(folder, "islands");
        }

        return _tool;
    }

    public string Pagmo()
    {
        Install("libpagmo-dev", "libeigen3-dev", "libboost-serialization-dev");
        return Compile("pagmo.cpp", "pagmo", "-O2", "-I/usr/include/eigen3", "-lpagmo", "-lboost_serialization", "-pthread");
    }

    public string PagmoLibrary(string name)
    {
        Install("libpagmo-dev", "libeigen3-dev", "libboost-serialization-dev");
        return Compile(
            $"{name}.cpp", $"{name}.so", "-O2", "-shared", "-fPIC", "-I/usr/include/eigen3", "-lpagmo",
            "-lboost_serialization", "-pthread");
    }

    public string Floor(VectorWidth width) => width == VectorWidth.Avx512
        ? Compile("floor_de.cpp", "floor-avx512", "-O3", "-mavx2", "-mfma", "-mavx512f", "-mavx512dq", "-mavx512bw", "-mavx512vl")
        : Compile("floor_de.cpp", "floor-avx2", "-O3", "-mavx2", "-mfma");

    public string Sleeper() => Compile("sleeper.cpp", "sleeper", "-O2", "-ffp-contract=off");

    /// <summary>Debian's own interpreter, since another on the path would not see Debian's SciPy.</summary>
    public string Python()
    {
        Install("python3-scipy");
        return "/usr/bin/python3";
    }

    private string Compile(string driver, string name, params string[] flags)
    {
        var program = Path.Combine(_folder, name);
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(Driver(driver)))
        {
            Install("g++");
            Console.Error.WriteLine($"Building {name}");
            Shell.Run(["g++", "-std=c++17", Driver(driver), "-o", program, .. flags]);
        }

        return program;
    }

    public void Install(params string[] packages)
    {
        var missing = packages.Where(_installed.Add)
            .Where(name => Shell.Try(["dpkg-query", "-Wf", "${db:Status-Status}", name]).Output != "installed").ToArray();
        if (missing.Length > 0)
        {
            Console.Error.WriteLine($"Installing {string.Join(", ", missing)}");
            string[] apt = Environment.IsPrivilegedProcess ? ["apt-get"] : ["sudo", "apt-get"];
            Shell.Run([.. apt, "update"]);
            Shell.Run([.. apt, "install", "--yes", "--no-install-recommends", .. missing], ("DEBIAN_FRONTEND", "noninteractive"));
        }
    }
}
