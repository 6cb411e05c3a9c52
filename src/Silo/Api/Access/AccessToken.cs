using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace IcePipeline.Silo.Api.Access;

/// <summary>The secret that opens the API. A browser trades it for a cookie, which proves it for a while without holding it.</summary>
internal sealed class AccessToken(string secret, TimeProvider time)
{
    public const int LeastLength = 24;

    private const string Bearer = "Bearer ";
    private static readonly TimeSpan SessionLength = TimeSpan.FromHours(12);

    private readonly byte[] key = SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    public static bool IsFit(string secret) => secret.Length is >= LeastLength and <= 1024 && secret.All(letter => letter is > ' ' and <= '~');

    public bool Admits(HttpRequest request) => IsBorne(request) || (request.Cookies[CookieName(request)] is { } cookie && IsSession(cookie));

    public bool IsBorne(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(header[Bearer.Length..].Trim())), key);

    public void BeginSession(HttpContext context) =>
        context.Response.Cookies.Append(CookieName(context.Request), Session((time.GetUtcNow() + SessionLength).ToUnixTimeSeconds()), Cookie(context));

    public static void EndSession(HttpContext context) => context.Response.Cookies.Delete(CookieName(context.Request), Cookie(context));

    // A browser keeps one set of cookies for all of a host's ports, and so for several clusters.
    private static string CookieName(HttpRequest request) => $"icepipe-session-{request.Host.Port}";

    private static CookieOptions Cookie(HttpContext context) => new() { HttpOnly = true, Secure = context.Request.IsHttps, SameSite = SameSiteMode.Strict, Path = ApiRoutes.Root };

    private string Session(long expiry) => $"{expiry}.{Convert.ToHexStringLower(HMACSHA256.HashData(key, Encoding.ASCII.GetBytes($"session {expiry}")))}";

    private bool IsSession(string cookie) =>
        long.TryParse(cookie.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry) && expiry > time.GetUtcNow().ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(cookie), Encoding.UTF8.GetBytes(Session(expiry)));
}
