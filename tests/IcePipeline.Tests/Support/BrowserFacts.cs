namespace IcePipeline.Tests.Support;

/// <summary>For tests that drive a real Chromium.</summary>
public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Browser.Chromium is null ? "install Chromium on the PATH, or set ICEPIPE_TEST_CHROMIUM to it" : null;
}

/// <summary>For tests that drive a real Firefox.</summary>
public sealed class FirefoxFactAttribute : FactAttribute
{
    public FirefoxFactAttribute() => Skip = Browser.Firefox is null ? "install Firefox on the PATH, or set ICEPIPE_TEST_FIREFOX to it" : null;
}
