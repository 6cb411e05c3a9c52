using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using static IcePipeline.Tests.Support.ServedBench;

namespace IcePipeline.Tests.Api;

public sealed partial class ApiTests(ServedBench served) : IClassFixture<ServedBench>
{
    private const string Transect = $"{Bench.Segment}_t01";

    private readonly Bench bench = served.Bench;
    private readonly HttpClient http = served.Http;

    [Fact]
    public async Task A_campaign_gives_its_quarantined_frames_and_its_files_and_no_others()
    {
        bench.WithFrames(2, "files").Put("files/broken.mat", "not a frame"u8.ToArray());
        var campaign = await served.RunAsync("files", "files-out", "all");
        File.WriteAllText(bench["in/files-out/private.txt"], "secret");
        File.WriteAllText(bench[$"in/files-out/transects/{Transect}/private.txt"], "secret");

        Assert.Equal("broken.mat", (await served.GetAsync($"{campaign}/quarantined")).GetProperty("items")[0].GetProperty("file").GetString());
        var files = (await served.GetAsync($"{campaign}/transects")).GetProperty("items")[0].GetProperty("files").EnumerateArray().Select(file => $"transects/{Transect}/{file}").ToList();
        Assert.Contains($"transects/{Transect}/layers.parquet", files);
        foreach (var file in files.Append("report.html"))
        {
            using var download = await http.GetAsync($"{campaign}/files/{file}");
            Assert.Equal(File.ReadAllBytes(bench[$"in/files-out/{file}"]), await download.Content.ReadAsByteArrayAsync());
            Assert.Equal("attachment", download.Content.Headers.ContentDisposition?.DispositionType);
        }

        using var zip = new ZipArchive(new MemoryStream(await http.GetByteArrayAsync($"{campaign}/files/layer-files.zip")));
        Assert.Equal(Directory.GetFiles(bench["in/files-out/layer-files"], "*.mat", SearchOption.AllDirectories).Select(Path.GetFileName).Order(), zip.Entries.Select(entry => entry.Name).Order());
        foreach (var path in new[] { "private.txt", $"transects/{Transect}/private.txt", "..%2Ffiles%2Fbroken.mat", "transects/..%2F..%2Ffiles/broken.mat", "%2Fetc%2Fpasswd" })
        {
            await RefusalAsync(HttpStatusCode.NotFound, http.GetAsync($"{campaign}/files/{path}"));
        }

        var line = (await served.GetAsync($"{campaign}/tracks")).GetProperty("items")[0].GetProperty("lines")[0];
        Assert.Equal((-40, 72), (line[0][0].GetDouble(), line[0][1].GetDouble()));
    }

    [LinuxFact]
    public async Task No_path_leaves_the_roots()
    {
        bench.WithFrames(1, "roots");
        var campaign = await served.RunAsync("roots", "roots-out");
        var table = bench[$"in/roots-out/transects/{Transect}/layers.csv"];
        File.Move(table, bench["outside.csv"]);
        File.CreateSymbolicLink(table, bench["outside.csv"]);
        Directory.CreateSymbolicLink(bench.Input + "/door", bench[""]);

        await RefusalAsync(HttpStatusCode.Forbidden, http.GetAsync($"{campaign}/files/transects/{Transect}/layers.csv"));
        await RefusalAsync(HttpStatusCode.Forbidden, http.GetAsync($"{campaign}/transects/{Transect}/picks?at=0"));
        foreach (var outside in new[] { bench[""], $"{bench.Input}/..", $"{bench.Input}/door" })
        {
            Assert.Contains("outside the silo's roots", await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.GetAsync($"folders?path={Uri.EscapeDataString(outside)}")));
            var request = new { input = bench["in/roots"], output = $"{outside}/out" };
            Assert.Contains("outside the silo's roots", await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.PostAsJsonAsync("campaigns", request)));
        }
    }

    [Fact]
    public async Task A_campaign_can_be_cancelled_and_retried_and_a_lost_result_is_written_again()
    {
        bench.WithFrames(40, "long");
        var request = new { input = bench["in/long"], output = bench["in/long-out"], model = "classical", exports = Array.Empty<string>() };
        var campaign = $"campaigns/{(await ExpectAsync(HttpStatusCode.Accepted, http.PostAsJsonAsync("campaigns", request))).GetProperty("campaign")}";

        // On a fast machine the campaign may finish first.
        await ExpectAsync(HttpStatusCode.OK, http.PostAsync($"{campaign}/cancel", null));
        var phase = (await served.EndAsync(campaign)).GetProperty("phase").GetString();
        Assert.Equal(phase == "finished", (await served.GetAsync($"{campaign}/result")).GetProperty("whole").GetBoolean());
        await RetryAsync();

        Directory.Delete(bench["in/long-out"], recursive: true);
        Assert.Contains("has no report.json any more", await RefusalAsync(HttpStatusCode.NotFound, http.GetAsync($"{campaign}/result")));
        await RetryAsync();
        Assert.Equal(40, (await served.GetAsync($"{campaign}/transects/{Transect}")).GetProperty("summary").GetProperty("frames").GetInt32());

        async Task RetryAsync()
        {
            await ExpectAsync(HttpStatusCode.OK, http.PostAsync($"{campaign}/retry", null));
            Assert.Equal("finished", (await served.EndAsync(campaign)).GetProperty("phase").GetString());
        }
    }

    [Theory]
    [InlineData("""{"input": "a"}""", "output")]
    [InlineData("""{"input": "a", "output": null}""", "$.output")]
    [InlineData("""{"input": "a", "output": "b", "treshold": 0.5}""", "treshold")]
    [InlineData("""{"input": "a", "output": "b", "firn": {"permittivity": 7}}""", "$.firn.permittivity")]
    [InlineData("""{"input": "a", "output": "b", "firn": {"cores": [null]}}""", "null")]
    [InlineData("""{"input": """, "$.input")]
    public async Task A_wrong_body_is_refused_with_its_fault(string body, string named) =>
        Assert.Contains(named, await RefusalAsync(HttpStatusCode.BadRequest, http.PostAsync("campaigns", new StringContent(body, Encoding.UTF8, "application/json"))));

    [Fact]
    public async Task What_is_too_large_misdirected_or_from_another_site_is_refused()
    {
        Task<HttpResponseMessage> SendAsync(string route, string header, string value) => http.SendAsync(new HttpRequestMessage(HttpMethod.Get, route) { Headers = { { header, value } } });
        using var large = new HttpRequestMessage(HttpMethod.Post, "campaigns") { Content = new StringContent(new string(' ', 300_000), Encoding.UTF8, "application/json"), Headers = { ExpectContinue = true } };

        Assert.Contains("256 KB", await RefusalAsync(HttpStatusCode.RequestEntityTooLarge, http.SendAsync(large)));
        await RefusalAsync(HttpStatusCode.UnsupportedMediaType, http.PostAsync("campaigns", new StringContent("{}")));
        await RefusalAsync(HttpStatusCode.BadRequest, http.GetAsync("campaigns?limit=1001"));
        await RefusalAsync(HttpStatusCode.NotFound, http.GetAsync("campaigns/%3Cb%3E"));
        foreach (var route in new[] { "campaigns", "/", "/metrics" })
        {
            await RefusalAsync(HttpStatusCode.MisdirectedRequest, SendAsync(route, "Host", "rebound.example"));
            await RefusalAsync(HttpStatusCode.Forbidden, SendAsync(route, "Origin", "http://127.0.0.1:1"));
        }

        await ExpectAsync(HttpStatusCode.OK, SendAsync("campaigns", "Origin", served.Address));
        await ExpectAsync(HttpStatusCode.OK, SendAsync("campaigns", "Host", "localhost:9000"));
    }

    [Fact]
    public async Task A_schedule_is_added_run_and_removed()
    {
        bench.WithFrames(1, "nightly");
        var request = new { input = bench["in/nightly"], output = bench["in/nightly-out"], model = "classical" };

        await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.PostAsJsonAsync("schedules", new { name = "nightly", cron = "sometimes", request }));
        await ExpectAsync(HttpStatusCode.OK, http.PostAsJsonAsync("schedules", new { name = "nightly", cron = "0 2 1 1 *", request }));
        await ExpectAsync(HttpStatusCode.OK, http.PostAsync("schedules/nightly/run", null));
        await Wait.UntilAsync(async () => (await served.GetAsync("schedules"))[0].GetProperty("latest").ValueKind == JsonValueKind.String);
        await ExpectAsync(HttpStatusCode.OK, http.DeleteAsync("schedules/nightly"));

        Assert.Equal(0, (await served.GetAsync("schedules")).GetArrayLength());
    }

    [Fact]
    public async Task The_OpenAPI_document_has_a_schema_with_the_keys_of_each_answer()
    {
        bench.WithFrames(1, "described");
        var (campaign, document) = (await served.RunAsync("described", "described-out"), await served.GetAsync("openapi.json"));
        await Wait.UntilAsync(async () => (await served.GetAsync("metrics")).GetArrayLength() > 0);
        var checkedRoutes = 0;
        foreach (var path in document.GetProperty("paths").EnumerateObject().Where(path => path.Value.TryGetProperty("get", out _)))
        {
            if (path.Value.GetProperty("get").GetProperty("responses").GetProperty("200").GetProperty("content").TryGetProperty("application/json", out var content))
            {
                var route = path.Name.Replace("campaigns/{campaign}", campaign, StringComparison.Ordinal).Replace("{transect}", Transect, StringComparison.Ordinal);
                AssertDescribed(await served.GetAsync($"{route}?at=0"), content.GetProperty("schema"), route);
                checkedRoutes++;
            }
        }

        Assert.True(checkedRoutes >= 18, $"Only {checkedRoutes} routes were checked.");

        void AssertDescribed(JsonElement value, JsonElement schema, string place)
        {
            schema = schema.TryGetProperty("oneOf", out var choices) ? choices.EnumerateArray().Single(choice => choice.TryGetProperty("$ref", out _)) : schema;
            schema = schema.TryGetProperty("$ref", out var name) ? document.GetProperty("components").GetProperty("schemas").GetProperty(name.GetString()!.Split('/')[^1]) : schema;
            if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0)
            {
                AssertDescribed(value[0], schema.GetProperty("items"), $"{place}[0]");
            }

            // A dictionary has no fixed keys, and a model's network has those of its architecture.
            if (value.ValueKind == JsonValueKind.Object && !schema.TryGetProperty("additionalProperties", out _) && !place.EndsWith(".network", StringComparison.Ordinal))
            {
                foreach (var key in value.EnumerateObject())
                {
                    Assert.True(schema.GetProperty("properties").TryGetProperty(key.Name, out var inner), $"{place}.{key.Name} is not described.");
                    AssertDescribed(key.Value, inner, $"{place}.{key.Name}");
                }
            }
        }
    }
}
