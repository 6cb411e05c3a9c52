using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Silo.Api;

/// <summary>Ends a request with a status, and a message that is fit to show.</summary>
internal sealed class ProblemException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static ProblemException NotFound(string message) => new(StatusCodes.Status404NotFound, message);

    public static ProblemException BadRequest(string message) => new(StatusCodes.Status400BadRequest, message);
}

/// <summary>Every failure is answered in the form of RFC 9457, with the cause in "detail".</summary>
internal static partial class Problems
{
    public static Task WriteAsync(HttpContext context, int status, string cause) => TypedResults.Problem(Secrets.Hide(cause), statusCode: status).ExecuteAsync(context);

    public static async Task CatchAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await WriteAsync(context, status, Unexplained(status));
            }
        }
        catch (Exception fault) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, cause) = Explain(fault);
            if (status == StatusCodes.Status500InternalServerError)
            {
                RequestFailed(log, fault);
            }

            context.Response.Headers.CacheControl = "no-store";
            context.Response.Headers.Remove("Content-Disposition");
            await WriteAsync(context, status, cause);
        }
    }

    private static string Unexplained(int status) => status switch
    {
        StatusCodes.Status404NotFound => $"There is no such route. {ApiRoutes.Root}/openapi.json lists them.",
        StatusCodes.Status405MethodNotAllowed => "This route does not take that method.",
        StatusCodes.Status413PayloadTooLarge => $"A request's body may have {Access.Limits.BodyBytes >> 10} KB at most.",
        StatusCodes.Status415UnsupportedMediaType => "The body must be application/json.",
        _ => "The request cannot be read.",
    };

    private static (int Status, string Cause) Explain(Exception fault) => fault switch
    {
        ProblemException problem => (problem.Status, problem.Message),
        BadHttpRequestException { InnerException: JsonException json } => (StatusCodes.Status400BadRequest, $"The body is wrong at {json.Path ?? "$"}: {json.Message}"),
        BadHttpRequestException { StatusCode: StatusCodes.Status400BadRequest } bad => (bad.StatusCode, bad.Message),
        BadHttpRequestException bad => (bad.StatusCode, Unexplained(bad.StatusCode)),
        UnusableInputException => (StatusCodes.Status422UnprocessableEntity, fault.Message),
        UnauthorizedAccessException => (StatusCodes.Status403Forbidden, $"{fault.Message.TrimEnd('.')}. 'icepipe serve --read-root' adds a folder that the silo may read."),
        IOException => (StatusCodes.Status503ServiceUnavailable, fault.Message),
        _ when PassingFaults.Includes(fault) => (StatusCodes.Status503ServiceUnavailable, fault.Message),
        _ => (StatusCodes.Status500InternalServerError, "The silo met a fault of its own. Its log has the details."),
    };

    [LoggerMessage(LogLevel.Error, "An HTTP request failed.")]
    private static partial void RequestFailed(ILogger log, Exception fault);
}
