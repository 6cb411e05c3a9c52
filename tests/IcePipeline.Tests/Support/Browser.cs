using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace IcePipeline.Tests.Support;

/// <summary>A page in the machine's own Chromium or Firefox.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    public static string? Chromium { get; } = Find("ICEPIPE_TEST_CHROMIUM", "chromium", "chromium-browser", "google-chrome");

    public static string? Firefox { get; } = Find("ICEPIPE_TEST_FIREFOX", "firefox-esr", "firefox");

    public IPage Page => page;

    /// <summary>The page's errors and warnings. A breach of the content security policy is one too.</summary>
    public ConcurrentQueue<string> Complaints { get; } = new();

    /// <param name="site">The only address that the page may ask for.</param>
    public static async Task<Browser> OpenAsync(string site, bool firefox = false)
    {
        // The channel "moz-firefox" drives an ordinary Firefox, and not Playwright's own build. With no DNS it calls no service of its own.
        var playwright = await Playwright.CreateAsync();
        var browser = firefox
            ? await playwright.Firefox.LaunchAsync(new() { Channel = "moz-firefox", ExecutablePath = Firefox, FirefoxUserPrefs = [new("network.dns.disabled", true)] })
            : await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium, Args = Quiet });
        var opened = new Browser(playwright, browser, await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1400, Height = 900 } }));
        opened.Page.SetDefaultTimeout((float)Wait.Limit.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Wait.Limit.TotalMilliseconds);
        opened.Page.Console += (_, message) => opened.Complain(message.Type is "error" or "warning", $"{message.Text} {message.Location}");
        opened.Page.PageError += (_, error) => opened.Complain(true, error);
        opened.Page.Request += (_, request) => opened.Complain(!request.Url.StartsWith(site, StringComparison.Ordinal), $"It asked for {request.Url}");
        return opened;
    }

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private static string? Find(string variable, params string[] names) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).SelectMany(_ => names, Path.Combine).FirstOrDefault(File.Exists);

    private void Complain(bool wrong, string text)
    {
        if (wrong)
        {
            Complaints.Enqueue(text);
        }
    }
}
