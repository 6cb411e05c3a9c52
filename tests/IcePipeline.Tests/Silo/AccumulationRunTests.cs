using IcePipeline.Contracts;
using IcePipeline.Simulation;

namespace IcePipeline.Tests.Silo;

public sealed class AccumulationRunTests
{
    [Fact]
    public async Task A_simulated_history_comes_back_from_its_files_and_another_density_infers_nothing()
    {
        using var bench = new Bench();
        var settings = SimulationSettings.Demo with { Frames = 3 };
        SimulatedCampaign.Write(bench["sim"], settings, null, default);
        Task<Outcome> Run(params string[] flags) => Icepipe.RunAsync(bench.Run("sim/frames", more: flags).Select(word => word == "classical" ? "default" : word).ToArray());

        var cored = Bench.Report(await Run("--density", bench["sim/truth/density.csv"], "--bin-km", "100"));
        var constant = Bench.Report(await Run("--density", "600"));

        var (snow, found) = (SimulatedCampaign.Segment(settings, 0).Snow, cored.Transects[0].Accumulation!);
        Assert.InRange(found.ByYear.Count, 15, 23);
        Assert.All(found.ByYear, year =>
            Assert.Equal(Enumerable.Range(0, 756).Select(trace => snow.MassAbove(14.5 * trace)).Average(mass => mass[2012 - year.StartYear] - mass[2012 - year.EndYear]), year.Rate.MWePerYear, 0.004));
        Assert.Equal(new FrameCounts(3, 0, 3, 0), constant.Frames);
        Assert.Equal("a constant 600 kg/m³", Assert.Single(constant.Transects[0].Density));
        Assert.InRange(constant.Transects[0].Accumulation!.Mean.MWePerYear / found.Mean.MWePerYear, 1.15, 1.5);
    }

    [Fact]
    public async Task Every_fault_of_the_options_is_listed_before_any_work()
    {
        using var bench = new Bench().WithFrames(1);
        File.WriteAllText(bench["ties.csv"], "layer;year\n3;04\n");

        var run = await Icepipe.RunAsync(bench.Run(more: ["--density", bench["absent.csv"], "--temperature", "243", "--ties", bench["ties.csv"], "--bin-km", "0"]));

        Assert.Equal(2, run.ExitCode);
        Assert.All(["absent.csv: there is no such file", "--temperature is 243", "3=4 needs", "--bin-km is 0"], fault => Assert.Contains(fault, run.Error));
        Assert.False(Directory.Exists(bench.Output));
    }
}
