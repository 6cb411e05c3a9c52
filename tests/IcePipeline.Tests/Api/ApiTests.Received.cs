using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using static IcePipeline.Tests.Support.ServedBench;

namespace IcePipeline.Tests.Api;

public sealed partial class ApiTests
{
    [Fact]
    public async Task A_downloaded_result_opens_elsewhere_and_is_made_again_and_its_old_version_is_then_refused()
    {
        bench.WithFrames(2, "sent");
        var sent = await served.RunAsync("sent", "sent-out");
        var page = await http.GetStringAsync($"{sent}/files/report.html?linked=true");
        await Parallel.ForEachAsync(Link().Matches(page), async (link, stop) => Assert.NotEmpty(await http.GetByteArrayAsync(new Uri(link.Groups[1].Value, UriKind.Absolute), stop)));
        ZipFile.ExtractToDirectory(new MemoryStream(await http.GetByteArrayAsync($"{sent}/files/result.zip")), bench["in/received"]);
        await ExpectAsync(HttpStatusCode.NoContent, http.DeleteAsync(sent));
        await RefusalAsync(HttpStatusCode.NotFound, http.GetAsync(sent));

        Assert.Contains(bench["in/received"], (await served.GetAsync("results")).EnumerateArray().Select(folder => folder.GetString()));
        Assert.Contains("not a whole result", await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.PostAsJsonAsync("results", new { output = bench["in/sent"] })), StringComparison.Ordinal);
        var campaign = $"campaigns/{(await ExpectAsync(HttpStatusCode.OK, http.PostAsJsonAsync("results", new { output = bench["in/received"] }))).GetProperty("campaign")}";
        var version = (await served.GetAsync($"{campaign}/result")).GetProperty("version");
        Assert.Equal(4, (await served.GetAsync($"{campaign}/transects/{Transect}/picks?at=0&version={version}")).GetProperty("picks").GetArrayLength());

        await ExpectAsync(HttpStatusCode.OK, http.PostAsJsonAsync($"{campaign}/remake", new { input = bench["in/sent"] }));
        Assert.Equal("finished", (await served.EndAsync(campaign)).GetProperty("phase").GetString());
        Assert.Equal(Bench.Tables(bench["in/sent-out"]), Bench.Tables(bench["in/received"]));
        Assert.False(Directory.Exists(bench["in/received/set-aside"]));
        await RefusalAsync(HttpStatusCode.Conflict, http.GetAsync($"{campaign}/transects/{Transect}/picks?at=0&version={version}"));
    }

    [GeneratedRegex("href=\"([^\"#]+)\"")]
    private static partial Regex Link();
}
