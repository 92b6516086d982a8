// Empty declarations with the names and signatures of ASP.NET Core's and System.Text.Json's, so that Mono's compiler
// can build a server for anoninspect to read. With the .NET SDK you do not need them.
using System;

namespace Microsoft.AspNetCore.Mvc
{
    public class ApiControllerAttribute : Attribute { }
    public class NonControllerAttribute : Attribute { }
    public class NonActionAttribute : Attribute { }
    public class ActionNameAttribute : Attribute { public ActionNameAttribute(string name) { } }
    public class AreaAttribute : Attribute { public AreaAttribute(string name) { } }
    public class FromBodyAttribute : Attribute { }
    public class FromQueryAttribute : Attribute { }

    [AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
    public class RouteAttribute : Attribute { public RouteAttribute(string template) { } public string Name { get; set; } }
    public class HttpGetAttribute : Attribute { public HttpGetAttribute() { } public HttpGetAttribute(string template) { } }
    public class HttpPostAttribute : Attribute { public HttpPostAttribute() { } public HttpPostAttribute(string template) { } }
    public class HttpPutAttribute : Attribute { public HttpPutAttribute() { } public HttpPutAttribute(string template) { } }
    public class HttpDeleteAttribute : Attribute { public HttpDeleteAttribute() { } public HttpDeleteAttribute(string template) { } }
    public class AcceptVerbsAttribute : Attribute
    {
        public AcceptVerbsAttribute(params string[] methods) { }
        public string Route { get; set; }
    }

    [AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
    public class ProducesResponseTypeAttribute : Attribute
    {
        public ProducesResponseTypeAttribute(int status) { }
        public ProducesResponseTypeAttribute(Type type, int status) { }
        public Type Type { get; set; }
    }

    public interface IActionResult { }
    public class ActionResult : IActionResult { }
    public class ObjectResult : ActionResult { }
    public class OkObjectResult : ObjectResult { public OkObjectResult(object value) { } }
    public class ActionResult<T>
    {
        public static implicit operator ActionResult<T>(T value) { return null; }
        public static implicit operator ActionResult<T>(ActionResult result) { return null; }
    }

    public abstract class ControllerBase
    {
        public ActionResult Ok() { return null; }
        public OkObjectResult Ok(object value) { return null; }
        public ObjectResult CreatedAtAction(string action, object routeValues, object value) { return null; }
        public ActionResult NoContent() { return null; }
        public ActionResult NotFound() { return null; }
        public ObjectResult BadRequest(object error) { return null; }
        public ObjectResult StatusCode(int status, object value) { return null; }
        public ActionResult File(byte[] contents, string type) { return null; }
    }

    public class JsonOptions { public System.Text.Json.JsonSerializerOptions JsonSerializerOptions { get; set; } }
}

namespace System.Text.Json
{
    public class JsonNamingPolicy
    {
        public static JsonNamingPolicy CamelCase { get; set; }
        public static JsonNamingPolicy SnakeCaseLower { get; set; }
    }

    public class JsonSerializerOptions
    {
        public Collections.Generic.IList<Serialization.JsonConverter> Converters { get; set; }
        public JsonNamingPolicy PropertyNamingPolicy { get; set; }
        public Serialization.JsonIgnoreCondition DefaultIgnoreCondition { get; set; }
        public bool IncludeFields { get; set; }
    }
}

namespace System.Text.Json.Serialization
{
    public enum JsonIgnoreCondition { Never, Always, WhenWritingDefault, WhenWritingNull }
    public enum JsonNumberHandling { Strict, AllowReadingFromString, WriteAsString }

    public class JsonIgnoreAttribute : Attribute { public JsonIgnoreCondition Condition { get; set; } }
    public class JsonIncludeAttribute : Attribute { }
    public class JsonRequiredAttribute : Attribute { }
    public class JsonExtensionDataAttribute : Attribute { }
    public class JsonPropertyNameAttribute : Attribute { public JsonPropertyNameAttribute(string name) { } }
    public class JsonStringEnumMemberNameAttribute : Attribute { public JsonStringEnumMemberNameAttribute(string name) { } }
    public class JsonNumberHandlingAttribute : Attribute { public JsonNumberHandlingAttribute(JsonNumberHandling handling) { } }
    public class JsonConverterAttribute : Attribute { public JsonConverterAttribute(Type converter) { } }
    public class JsonDerivedTypeAttribute : Attribute { public JsonDerivedTypeAttribute(Type derived) { } }

    public class JsonConverter { }
    public class JsonConverter<T> : JsonConverter { }
    public class JsonStringEnumConverter<T> : JsonConverter { }
    public class JsonStringEnumConverter : JsonConverter
    {
        public JsonStringEnumConverter() { }
        public JsonStringEnumConverter(JsonNamingPolicy policy, bool allowIntegers = true) { }
    }
}

// A compiler for C# 8 or later writes these itself, for `string?`.
namespace System.Runtime.CompilerServices
{
    public class NullableAttribute : Attribute { public NullableAttribute(byte flag) { } public NullableAttribute(byte[] flags) { } }
    public class NullableContextAttribute : Attribute { public NullableContextAttribute(byte flag) { } }
}
