namespace IcePipeline.Tests.Silo;

/// <summary>What a real process loads, as the system's loader reports it.</summary>
public sealed class StartUpTests
{
    [LinuxFact]
    public async Task A_run_with_the_default_model_does_not_load_libtorch()
    {
        using var bench = new Bench().WithFrames(1);

        var loaded = await LoadedAsync("run", bench.Input, "--out", bench.Output, "--store", bench.Store);

        Assert.Contains("libSkiaSharp", loaded);
        Assert.DoesNotContain("libtorch", loaded);
    }

    [LinuxFact]
    public async Task Training_loads_libtorch_and_lets_its_threads_spin()
    {
        using var bench = new Bench();

        var loaded = await LoadedAsync(
            ["train", "--simulated", "1", "--validation-frames", "0", "--epochs", "1", "--steps-per-epoch", "1", "--store", bench.Store, .. LabelledBench.Tiny]);

        Assert.Contains("libtorch", loaded);
        Assert.Matches("GOMP_SPINCOUNT = '[1-9]", loaded);
    }

    private static async Task<string> LoadedAsync(params string[] args)
    {
        using var process = new IcepipeProcess(args, ("LD_DEBUG", "files"), ("OMP_DISPLAY_ENV", "verbose"), ("OMP_WAIT_POLICY", null));
        var outcome = await process.EndAsync();
        Assert.Equal(0, outcome.ExitCode);
        return outcome.Error;
    }
}
