#include "tests/bench/llvmpipe_peer.h"

#include "core/io/error.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <glm/geometric.hpp>

#include <map>

namespace tessera::bench {
namespace {

constexpr const char* vertexShader = R"(#version 330
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 tangent;
layout(location = 4) in vec3 binormal;
uniform mat4 toClip;
uniform vec3 light;
noperspective out vec2 place;
noperspective out vec3 ownLight;
void main() {
    gl_Position = toClip * vec4(position, 1);
    place = uv;
    ownLight = light * mat3(tangent, binormal, normal);
})";

constexpr const char* fragmentShader = R"(
uniform sampler2D base, normals;
uniform vec3 team, ambient, direct;
noperspective in vec2 place;
noperspective in vec3 ownLight;
out vec4 colour;
void main() {
    vec4 texel = texture(base, place);
#ifdef BUMPS
    float light = dot(normalize(texture(normals, place).rgb - 0.5), ownLight);
#else
    float light = ownLight.z;
#endif
    colour = vec4(texel.rgb * mix(vec3(1), team, texel.a) * (ambient + direct * clamp(light, 0, 1)), 1);
})";

GLuint programFor(bool hasNormalMap) {
    const std::string fragment =
        std::string("#version 330\n") + (hasNormalMap ? "#define BUMPS\n" : "") + fragmentShader;
    const GLuint program = glCreateProgram();
    for (const auto& [kind, text] :
         {std::pair<GLenum, const char*>{GL_VERTEX_SHADER, vertexShader}, {GL_FRAGMENT_SHADER, fragment.c_str()}}) {
        const GLuint shader = glCreateShader(kind);
        glShaderSource(shader, 1, &text, nullptr);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "normals"), 1);
    return program;
}

GLuint upload(const render::MipTexture& texture) {
    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    for (int level = 0; level <= texture.lastLevel(); ++level)
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, texture.size().atLevel(level).width,
                     texture.size().atLevel(level).height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     texture.texels().data() + texture.starts()[level]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    return name;
}

GLuint upload(const render::Geometry& geometry) {
    GLuint array = 0;
    std::array<GLuint, 2> buffers{};
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(2, buffers.data());
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, std::span(geometry.vertices).size_bytes(), geometry.vertices.data(), GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, std::span(geometry.triangles).size_bytes(), geometry.triangles.data(),
                 GL_STATIC_DRAW);
    glBindVertexBuffer(0, buffers[0], 0, sizeof(render::Vertex));
    GLuint index = 0;
    GLuint offset = 0;
    for (const int floats : {3, 3, 2, 3, 3}) {
        glEnableVertexAttribArray(index);
        glVertexAttribFormat(index, floats, GL_FLOAT, GL_FALSE, offset);
        glVertexAttribBinding(index++, 0);
        offset += 4 * floats;
    }
    return array;
}

} // namespace

struct LlvmpipePeer::State {
    OSMesaContext context = nullptr;
    Image frame;
    std::array<GLuint, 2> programs{};
    std::vector<GLuint> textures;
    std::map<const render::Geometry*, GLuint> arrays;
};

LlvmpipePeer::LlvmpipePeer(const render::Shot& shot) : state_(std::make_unique<State>()) {
    const int wishes[] = {OSMESA_FORMAT,
                          OSMESA_RGBA,
                          OSMESA_DEPTH_BITS,
                          24,
                          OSMESA_PROFILE,
                          OSMESA_CORE_PROFILE,
                          OSMESA_CONTEXT_MAJOR_VERSION,
                          4,
                          OSMESA_CONTEXT_MINOR_VERSION,
                          3,
                          0};
    state_->context = OSMesaCreateContextAttribs(wishes, nullptr);
    state_->frame = Image(shot.size);
    OSMesaMakeCurrent(state_->context, state_->frame.bytes().data(), GL_UNSIGNED_BYTE, shot.size.width,
                      shot.size.height);
    if (!state_->context ||
        !std::string_view(reinterpret_cast<const char*>(glGetString(GL_RENDERER))).starts_with("llvmpipe"))
        fail(ErrorKind::Unsupported, "this OSMesa has no llvmpipe");
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    state_->programs = {programFor(false), programFor(true)};
    for (const render::MipTexturePtr& texture : shot.textures)
        state_->textures.push_back(texture ? upload(*texture) : 0);
    for (const render::Part& part : shot.scene->parts)
        if (!state_->arrays.contains(part.geometry.get()))
            state_->arrays[part.geometry.get()] = upload(*part.geometry);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_CULL_FACE);
    glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ZERO, GL_ONE);
}

LlvmpipePeer::~LlvmpipePeer() {
    OSMesaDestroyContext(state_->context);
}

const Image& LlvmpipePeer::draw(const render::Shot& shot) {
    const float scale = 2 * static_cast<float>(std::min(shot.size.width, shot.size.height)) / shot.camera.span;
    const glm::mat3 axes = shot.camera.angles.axes();
    const glm::mat3 view = glm::mat3(scale / static_cast<float>(shot.size.width), 0, 0, 0,
                                     scale / static_cast<float>(shot.size.height), 0, 0, 0, -0.2F / shot.camera.span) *
                           axes;
    glm::mat4 toClip(view);
    toClip[3] = glm::vec4(-(view * shot.camera.target), 1);
    const glm::vec3 light = glm::normalize(glm::vec3(-0.45F, 0.55F, 0.7F)) * axes;
    glDepthMask(GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    // By material, so that the state changes as seldom as it can.
    for (const bool isAdded : {false, true}) {
        glDepthMask(isAdded ? GL_FALSE : GL_TRUE);
        (isAdded ? glEnable : glDisable)(GL_BLEND);
        for (std::size_t index = 0; index < shot.scene->materials.size(); ++index) {
            const render::Material& material = shot.scene->materials[index];
            if ((material.blend == render::Blend::Added) != isAdded)
                continue;
            const GLuint program = state_->programs[material.normal ? 1 : 0];
            const auto set = [program](const char* name, const glm::vec3& value) {
                glUniform3fv(glGetUniformLocation(program, name), 1, &value.x);
            };
            glUseProgram(program);
            for (const auto& [unit, texture] :
                 {std::pair{GL_TEXTURE0, material.base}, {GL_TEXTURE1, material.normal}}) {
                glActiveTexture(unit);
                glBindTexture(GL_TEXTURE_2D, texture ? state_->textures[*texture] : 0);
            }
            set("team", material.isMaskedForTeam ? shot.team : glm::vec3(1));
            set("ambient", isAdded ? material.colour : 0.4F * material.colour + 2.0F * material.emissive);
            set("direct", isAdded ? glm::vec3(0) : 0.8F * material.colour);
            const GLint matrixAt = glGetUniformLocation(program, "toClip");
            for (const render::Part& part : shot.scene->parts) {
                if (part.material != index)
                    continue;
                const glm::mat4 world = render::worldOf(part, shot.camera.angles);
                const glm::mat4 matrix = toClip * world;
                glUniformMatrix4fv(matrixAt, 1, GL_FALSE, &matrix[0].x);
                set("light", glm::normalize(light * glm::mat3(world)));
                glBindVertexArray(state_->arrays[part.geometry.get()]);
                glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(3 * part.geometry->triangles.size()),
                               GL_UNSIGNED_SHORT, nullptr);
            }
        }
    }
    glFinish();
    return state_->frame;
}

} // namespace tessera::bench
