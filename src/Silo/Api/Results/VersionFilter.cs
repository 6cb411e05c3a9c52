using Microsoft.AspNetCore.Http;

namespace IcePipeline.Silo.Api.Results;

/// <summary>Refuses a request whose 'version' is no longer the result's, so that an open page never mixes the numbers of two runs.</summary>
internal sealed class VersionFilter(ResultCache results) : IEndpointFilter
{
    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var (request, answer) = (context.HttpContext.Request, await next(context));

        // Checked afterwards, since the result may be replaced while the answer is made.
        return request.Query["version"] is [{ } version] && (await results.OpenAsync($"{request.RouteValues["campaign"]}")).Version != version
            ? throw new ProblemException(StatusCodes.Status409Conflict, "The campaign has been run again since this version of its result.")
            : answer;
    }
}
