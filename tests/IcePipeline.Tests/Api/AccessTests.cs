using System.Net;
using System.Security.Cryptography.X509Certificates;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Silo.Api.Access;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using static IcePipeline.Tests.Support.ServedBench;

namespace IcePipeline.Tests.Api;

public sealed class AccessTests : IDisposable
{
    private const string Token = "a-token-that-is-long-enough";

    private readonly Bench bench = new();

    [Fact]
    public async Task Over_https_everything_but_the_probes_and_the_empty_page_needs_the_token()
    {
        var port = SparePorts.Take();
        await Icepipe.RunAsync("certificates", "--out", bench["tls"], "--host", "127.0.0.1");
        File.WriteAllText(bench["token"], Token + "\n");
        using var silo = Serve("--https", $"127.0.0.1:{port}", "--https-certificate", bench["tls/silo"], "--token-file", bench["token"]);
        using var authority = X509Certificate2.CreateFromPem(File.ReadAllText(bench["tls/silo/ca.crt"]));
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { authority }, RevocationMode = X509RevocationMode.NoCheck };
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } }) { BaseAddress = new Uri($"https://127.0.0.1:{port}/api/v1/") };
        Task<HttpResponseMessage> BearingAsync(HttpMethod method, string route, string token) => http.SendAsync(new(method, route) { Headers = { Authorization = new("Bearer", token) } });
        await silo.ReadyAsync();

        Assert.Equal("ready\n", await http.GetStringAsync("/health/ready"));
        Assert.Contains("<title>IcePipeline</title>", await http.GetStringAsync("/"));
        foreach (var route in new[] { "campaigns", "openapi.json", "/metrics", $"http://127.0.0.1:{silo.HttpPort}/api/v1/server" })
        {
            await RefusalAsync(HttpStatusCode.Unauthorized, http.GetAsync(route));
            await RefusalAsync(HttpStatusCode.Unauthorized, BearingAsync(HttpMethod.Get, route, Token + "x"));
            using var admitted = await BearingAsync(HttpMethod.Get, route, Token);
            Assert.Equal(HttpStatusCode.OK, admitted.StatusCode);
        }

        await ExpectAsync(HttpStatusCode.NoContent, BearingAsync(HttpMethod.Post, "session", Token));
        await ExpectAsync(HttpStatusCode.OK, http.GetAsync("campaigns"));
        await RefusalAsync(HttpStatusCode.Unauthorized, http.PostAsync("session", null));
        await ExpectAsync(HttpStatusCode.NoContent, http.DeleteAsync("session"));
        await RefusalAsync(HttpStatusCode.Unauthorized, http.GetAsync("campaigns"));
        Assert.DoesNotContain(Token, silo.Log);
    }

    [Fact]
    public async Task A_silo_that_asks_for_certificates_has_no_open_API_and_a_flood_is_refused()
    {
        await Icepipe.RunAsync("certificates", "--out", bench["tls"]);
        using var silo = Serve("--tls", bench["tls/silo"]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{silo.HttpPort}/api/v1/") };
        await silo.ReadyAsync();

        Assert.Contains("--token-file", await RefusalAsync(HttpStatusCode.Forbidden, http.GetAsync("campaigns")));
        var answers = new List<HttpStatusCode>();
        while (answers.Count < 2000 && !answers.Contains(HttpStatusCode.TooManyRequests))
        {
            using var answer = await http.PostAsync("session", null);
            answers.Add(answer.StatusCode);
        }

        Assert.InRange(answers.IndexOf(HttpStatusCode.TooManyRequests), 60, 2000);
        Assert.Equal(HttpStatusCode.OK, await silo.ProbeAsync("ready"));
    }

    [Fact]
    public async Task Other_machines_are_not_served_without_a_token_a_certificate_that_names_a_host_and_roots()
    {
        string[] serve = ["serve", "--store", bench.Store, "--https", "127.0.0.1:0"];
        await Icepipe.RunAsync("certificates", "--out", bench["tls"]);
        File.WriteAllText(bench["token"], "short");

        var (bare, weak) = (await Icepipe.RunAsync(serve), await Icepipe.RunAsync([.. serve, "--token-file", bench["token"], "--tls", bench["tls/silo"], "--root", bench[""]]));

        Assert.Equal((2, 2), (bare.ExitCode, weak.ExitCode));
        Assert.All(["needs a token", "needs a certificate", "needs --root"], need => Assert.Contains(need, bare.Error));
        Assert.All(["24 to 1,024", "names no host"], fault => Assert.Contains(fault, weak.Error));
    }

    [Fact]
    public void A_session_ends_after_twelve_hours_and_cannot_be_lengthened()
    {
        var (time, signingIn) = (new FakeTimeProvider(), new DefaultHttpContext());
        var token = new AccessToken(Token, time);
        token.BeginSession(signingIn);
        var cookie = signingIn.Response.Headers.SetCookie.ToString().Split(';')[0];
        static HttpRequest With(string cookie) => new DefaultHttpContext { Request = { Headers = { Cookie = cookie } } }.Request;

        Assert.True(token.Admits(With(cookie)));
        Assert.False(new AccessToken(Token + "x", time).Admits(With(cookie)));
        time.Advance(TimeSpan.FromHours(12));
        Assert.False(token.Admits(With(cookie)));
        Assert.False(token.Admits(With(cookie.Replace("=", "=9", StringComparison.Ordinal))));
    }

    public void Dispose() => bench.Dispose();

    private SiloProcess Serve(params string[] flags) => new(["--store", bench.Store, "--root", bench[""], "--lease-seconds", "600", .. flags], [("OMP_NUM_THREADS", "1")]);
}
