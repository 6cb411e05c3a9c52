using IcePipeline.Methods;

namespace IcePipeline.Tests.Silo;

public sealed class DemoTests
{
    public static TheoryData<string> Tasks => [.. MethodList.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Tasks))]
    public async Task Every_tasks_demo_traces_250_km_and_says_that_it_is_simulated(string task)
    {
        using var bench = new Bench();

        var outcome = await Icepipe.RunAsync("demo", "--task", task, "--out", bench.Output, "--store", bench.Store, "--json");

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var report = Bench.Report(outcome);
        var transect = Assert.Single(report.Transects);
        Assert.Equal((task, report.Frames.Submitted, true), (report.Task, report.Frames.Computed, transect.Simulated));
        Assert.Equal(250, transect.LengthKm!.Value, tolerance: 2);
        Assert.NotEqual(0, transect.Layers);
    }
}
