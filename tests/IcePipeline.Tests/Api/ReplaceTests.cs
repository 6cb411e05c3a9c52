using System.Net;
using System.Net.Http.Json;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Api;

public sealed class ReplaceTests(ServedBench served) : IClassFixture<ServedBench>
{
    private readonly Bench bench = served.Bench;

    [Fact]
    public async Task Another_input_and_a_retry_after_the_input_moved_leave_the_finished_campaign_as_it_was()
    {
        bench.WithFrames(2, under: "first").Put("second/Data_20120330_05_001.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        var route = await served.RunAsync("first", "out");
        var before = (await served.GetAsync(route)).ToString();
        object Second(bool replace) => new { input = bench["in/second"], output = bench["in/out"], model = "classical", replace };

        Assert.Contains("20120330_04_001", await RefusalAsync("campaigns", Second(replace: false)));
        Directory.Move(bench["in/first"], bench["in/moved"]);
        Assert.Contains("no such file or folder", await RefusalAsync($"{route}/retry", new { }));

        Assert.Equal(before, (await served.GetAsync(route)).ToString());
        Assert.StartsWith("frame,", await served.Http.GetStringAsync($"{route}/files/transects/20120330_04_t01/layers.csv"));

        await ServedBench.ExpectAsync(HttpStatusCode.Accepted, served.Http.PostAsJsonAsync("campaigns", Second(replace: true)));
        Assert.Equal("finished", (await served.EndAsync(route)).GetProperty("phase").GetString());
        Assert.Equal(["20120330_05_t01"], Bench.Tables(bench["in/out"]).Keys);
    }

    [Fact]
    public async Task Side_files_outside_the_roots_are_named_as_faults_of_the_request()
    {
        var outside = bench.WithFrames(1, under: "one")["outside.csv"];
        File.WriteAllText(outside, "depth_m,density\n0,350\n");
        var firn = new { cores = new[] { outside, $"{outside}@72,-40" }, ties_file = outside };
        var request = new { input = bench["in/one"], output = bench["in/one-out"], model = "classical", stakes = outside, firn };

        string[] refusals = [await RefusalAsync("campaigns", request), await RefusalAsync("schedules", new { name = "nightly", cron = "@daily", request })];

        Assert.All(refusals, refusal => Assert.Equal(
            ["--density", "--density", "--ties", "--stakes"],
            refusal.Split('\n').Select(fault => fault.Split($": {outside} is outside the silo's roots")[0])));
    }

    private Task<string> RefusalAsync(string route, object body) =>
        ServedBench.RefusalAsync(HttpStatusCode.UnprocessableEntity, served.Http.PostAsJsonAsync(route, body));
}
