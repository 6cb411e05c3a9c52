using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace IcePipeline.Silo.Api.Access;

/// <summary>How much may be asked, and how often. docs/console.md states each figure.</summary>
internal static class Limits
{
    public const int BodyBytes = 256 << 10, ReadBurst = 2000, ReadsASecond = 200, ChangeBurst = 60, ChangesASecond = 2;

    /// <summary>The policy of routes that read whole transects, which must leave the cores to the workers.</summary>
    public const string Heavy = "heavy";

    public static void Apply(KestrelServerLimits limits)
    {
        (limits.MaxRequestBodySize, limits.MaxRequestLineSize, limits.MaxRequestHeadersTotalSize) = (BodyBytes, 8 << 10, 32 << 10);
        limits.MaxConcurrentConnections = 1000;
    }

    public static void Apply(RateLimiterOptions options)
    {
        options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, (string Client, bool Reads)>(context => AccessControl.Marked<Probe>(context)
            ? RateLimitPartition.GetNoLimiter(("probe", true))
            : RateLimitPartition.GetTokenBucketLimiter((Client: $"{context.Connection.RemoteIpAddress}", Reads: HttpMethods.IsGet(context.Request.Method)), key => new TokenBucketRateLimiterOptions
            {
                TokenLimit = key.Reads ? ReadBurst : ChangeBurst,
                TokensPerPeriod = key.Reads ? ReadsASecond : ChangesASecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            }));
        options.AddConcurrencyLimiter(Heavy, limiter => (limiter.PermitLimit, limiter.QueueLimit) = (4, 200));
        options.OnRejected = async (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems.WriteAsync(rejected.HttpContext, StatusCodes.Status429TooManyRequests, "Too many requests. Try again in a second.");
        };
    }
}
