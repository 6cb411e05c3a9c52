using TorchSharp;

namespace IcePipeline.Tests.Build;

public sealed class NativeTorchTests
{
    [Fact]
    public void The_native_library_loads_and_computes()
    {
        using var scope = torch.NewDisposeScope();
        Assert.Equal(45, torch.arange(10).sum().item<long>());
    }

    [LinuxFact]
    public void The_output_copy_differs_from_the_package_in_one_version_need_only()
    {
        var packages = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        const string library = "runtimes/linux-x64/native/libLibTorchSharp.so";
        var shipped = File.ReadAllBytes(Path.Combine(packages, "torchsharp", typeof(torch).Assembly.GetName().Version!.ToString(3), library));
        var built = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, library));

        var changed = Enumerable.Range(0, shipped.Length).Where(at => shipped[at] != built[at]).ToArray();

        // An entry is 16 bytes and begins with the name's ELF hash: this one is that of GLIBCXX_3.4.
        Assert.InRange(changed[^1] - changed[0], 1, 11);
        Assert.Equal(0x08922974u, BitConverter.ToUInt32(built, changed[0] & ~3));
    }
}
